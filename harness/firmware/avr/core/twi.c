/*
 * The TWI as a controller, in place of simavr's own, which gives wrong status codes and knows neither bit rate nor
 * stretching. The codes are those of avr-libc's <util/twi.h>.
 */
#include <string.h>

#include "board.h"

enum { TWIE = 1 << 0, TWEN = 1 << 2, TWWC = 1 << 3, TWSTO = 1 << 4, TWSTA = 1 << 5, TWEA = 1 << 6, TWINT = 1 << 7 };
enum { PRESCALER_MASK = 3 };
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESS_ACK = 0x18,
    DATA_SENT_ACK = 0x28,
    ARBITRATION_LOST = 0x38,
    READ_ADDRESS_ACK = 0x40,
    DATA_RECEIVED_ACK = 0x50,
    NO_STATE = 0xF8,
    PLUS_NACK = 0x08
};

static uint8_t *control_of(const avr_board *board) { return &board->avr->data[board->twi.stock->r_twcr]; }

bool twi_owns_pins(const avr_board *board) { return *control_of(board) & TWEN; }

static void set_status(const avr_board *board, uint8_t status) {
    uint8_t *twsr = &board->avr->data[board->twi.stock->r_twsr];
    *twsr = (uint8_t)(status | (*twsr & PRESCALER_MASK));
}

static unsigned cycles_per_bit(const avr_board *board) {
    const uint8_t *data = board->avr->data;
    return 16 + (2U * data[board->twi.stock->r_twbr] << 2 * (data[board->twi.stock->r_twsr] & PRESCALER_MASK));
}

static void ask(avr_board *board, gr_mcu_step step) {
    board->twi.awaited = step;
    board->event.byte = board->avr->data[board->twi.stock->r_twdr];
    board->event.speed_hz = board->avr->frequency / cycles_per_bit(board);
    board_report(board, step);
}

static avr_cycle_count_t finish_step(avr_t *avr, avr_cycle_count_t when, void *context) {
    avr_board *board = context;
    (void)when;
    avr->data[board->twi.stock->r_twdr] = board->twi.data;
    set_status(board, board->twi.status);
    avr_raise_interrupt(avr, &board->twi.stock->twi);
    return 0;
}

/* The bus takes the START together with the address, and counts its time there. */
static void start(avr_board *board) {
    twi_unit *twi = &board->twi;
    twi->status = twi->phase == TWI_IDLE ? STARTED : RESTARTED;
    twi->data = board->avr->data[twi->stock->r_twdr];
    twi->phase = TWI_STARTED;
    avr_cycle_timer_register(board->avr, 1, finish_step, board);
}

static avr_cycle_count_t finish_stop(avr_t *avr, avr_cycle_count_t when, void *context) {
    avr_board *board = context;
    (void)avr, (void)when;
    board->twi.phase = TWI_IDLE;
    *control_of(board) &= (uint8_t)~TWSTO;
    if (*control_of(board) & TWSTA) start(board);
    return 0;
}

void twi_answer(avr_board *board, const gr_mcu_order *order, avr_cycle_count_t delay_cycles) {
    twi_unit *twi = &board->twi;
    const gr_mcu_step step = twi->awaited;
    bool ack = order->answer == GR_MCU_ACK;
    if (order->answer == GR_MCU_NO_ANSWER || step == GR_MCU_NO_STEP) return;

    twi->awaited = GR_MCU_NO_STEP;
    twi->data = step == GR_MCU_READ ? order->byte : board->avr->data[twi->stock->r_twdr];
    if (step == GR_MCU_ADDRESS) {
        twi->phase = twi->data & 1 ? TWI_READING : TWI_WRITING;
        twi->status = twi->data & 1 ? READ_ADDRESS_ACK : WRITE_ADDRESS_ACK;
    } else if (step == GR_MCU_READ) {
        twi->status = DATA_RECEIVED_ACK;
        ack = *control_of(board) & TWEA;
    } else {
        twi->status = DATA_SENT_ACK;
    }
    if (!ack) twi->status += PLUS_NACK;
    if (order->answer == GR_MCU_LOST_BUS) {
        twi->status = ARBITRATION_LOST;
        twi->phase = TWI_IDLE;
    }
    avr_cycle_timer_register(board->avr, delay_cycles, step == GR_MCU_STOP ? finish_stop : finish_step, board);
}

void twi_reset(avr_board *board) {
    twi_unit *twi = &board->twi;
    if (twi->phase != TWI_IDLE) board_report(board, GR_MCU_LET_GO);
    avr_cycle_timer_cancel(board->avr, finish_step, board);
    avr_cycle_timer_cancel(board->avr, finish_stop, board);
    twi->phase = TWI_IDLE;
    twi->awaited = GR_MCU_NO_STEP;
    set_status(board, NO_STATE);
}

static void next_step(avr_board *board, uint8_t control) {
    static const gr_mcu_step steps[] = {GR_MCU_NO_STEP, GR_MCU_ADDRESS, GR_MCU_WRITE, GR_MCU_READ};
    const twi_phase phase = board->twi.phase;
    set_status(board, NO_STATE);
    if ((control & TWSTO) && phase == TWI_IDLE) finish_stop(board->avr, 0, board);
    else if (control & TWSTO) ask(board, GR_MCU_STOP);
    else if (control & TWSTA) start(board);
    else if (phase != TWI_IDLE) ask(board, steps[phase]);
}

/* Writing 1 to TWINT clears it, and that begins the next step. */
static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    avr_board *board = context;
    avr_int_vector_t *vector = &board->twi.stock->twi;
    const uint8_t before = avr->data[address];
    const uint8_t flag = value & TWINT ? 0 : before & TWINT;
    avr->data[address] = (uint8_t)((value & ~(TWINT | TWWC)) | (before & TWWC) | flag);

    if (flag && (value & TWIE)) avr_raise_interrupt(avr, vector);
    else if (vector->pending) avr_clear_interrupt(avr, vector);
    if (!(value & TWEN)) twi_reset(board);
    else if ((value & TWINT) && ((before & TWINT) || board->twi.phase == TWI_IDLE)) next_step(board, value);
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    uint8_t *control = control_of(context);
    if (*control & TWINT) avr->data[address] = value;
    *control = (uint8_t)(*control & TWINT ? *control & ~TWWC : *control | TWWC);
}

static void on_status_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~PRESCALER_MASK) | (value & PRESCALER_MASK));
}

static void take_over(avr_board *board, avr_io_addr_t address, avr_io_write_t on_write) {
    board->avr->io[AVR_DATA_TO_IO(address)].r.c = NULL;
    board->avr->io[AVR_DATA_TO_IO(address)].w.c = on_write;
    board->avr->io[AVR_DATA_TO_IO(address)].w.param = board;
}

void twi_attach(avr_board *board) {
    avr_io_t *io = board->avr->io_port;
    while (strcmp(io->kind, "twi") != 0) io = io->next;
    avr_twi_t *stock = board->twi.stock = (avr_twi_t *)io;
    stock->io.reset = NULL;
    stock->twi.raise_sticky = 1;
    take_over(board, stock->r_twcr, on_control_write);
    take_over(board, stock->r_twdr, on_data_write);
    take_over(board, stock->r_twsr, on_status_write);
}
