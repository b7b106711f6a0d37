/* An ATmega328P under simavr, as a core for mcu_protocol.h. This executable alone links simavr, which is GPL. */
#ifndef GR_AVR_BOARD_H
#define GR_AVR_BOARD_H

#include <avr_twi.h>
#include <sim_avr.h>
#include <stdbool.h>
#include <stddef.h>

#include "firmware/avr/mcu_protocol.h"

typedef enum twi_phase { TWI_IDLE, TWI_STARTED, TWI_WRITING, TWI_READING } twi_phase;

typedef struct twi_unit {
    avr_twi_t *stock; /* for its register addresses and interrupt */
    twi_phase phase;
    gr_mcu_step awaited;
    uint8_t status, data; /* as they will be when the running step ends */
} twi_unit;

typedef struct avr_board {
    avr_io_t io; /* to hear of resets */
    avr_t *avr;
    twi_unit twi;
    gr_mcu_event event;
    bool must_report, pins_changed, scl_was_low;
    uint64_t input_mask, input_levels;
} avr_board;

/* simavr runs on to its next timer or interrupt. This makes it come back after the current instruction. */
static inline void board_end_burst(const avr_board *board) {
    board->avr->run_cycle_limit = board->avr->run_cycle_count = 1;
}

static inline void board_report(avr_board *board, gr_mcu_step step) {
    board->event.step = (uint8_t)step;
    board->must_report = true;
    board_end_burst(board);
}

/* twi.c */
void twi_attach(avr_board *board);
bool twi_owns_pins(const avr_board *board);
void twi_reset(avr_board *board);
void twi_answer(avr_board *board, const gr_mcu_order *order, avr_cycle_count_t delay_cycles);

/* pins.c */
void pins_attach(avr_board *board);
void pins_set_inputs(avr_board *board, const gr_mcu_order *order);
uint64_t pins_low_interrupt_lines(const avr_board *board); /* bit 0 is INT0 */
void pins_raise_level_interrupts(const avr_board *board);
void pins_read_outputs(avr_board *board);

#endif
