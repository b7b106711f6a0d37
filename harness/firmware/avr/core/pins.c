/* The ports, numbered as on an Arduino Uno. */
#include <avr_extint.h>
#include <avr_ioport.h>

#include "board.h"

#define INT0_PIN 2
#define EIMSK 0x3D
#define EICRA 0x69
#define SDA_PIN 18
#define SCL_PIN 19
#define BUS_PINS (UINT64_C(3) << SDA_PIN)

static const struct {
    unsigned char name;
    unsigned first_pin, mask;
} ports[] = {{'D', 0, 0xFF}, {'B', 8, 0x3F}, {'C', 14, 0x3F}};

#define PORT_COUNT (sizeof ports / sizeof *ports)

static avr_irq_t *irq_of(const avr_board *board, size_t port, int index) {
    return avr_io_getirq(board->avr, (uint32_t)AVR_IOCTL_IOPORT_GETIRQ(ports[port].name), index);
}

static void on_port_write(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq, (void)value;
    ((avr_board *)context)->pins_changed = true;
    board_end_burst(context);
}

uint64_t pins_low_interrupt_lines(const avr_board *board) {
    return (board->input_mask & ~board->input_levels) >> INT0_PIN & 3;
}

void pins_raise_level_interrupts(const avr_board *board) {
    avr_t *avr = board->avr;
    const uint64_t asserted = pins_low_interrupt_lines(board) & avr->data[EIMSK];
    for (size_t i = 0; asserted && i < avr->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = avr->interrupts.vector[i];
        const unsigned line = vector->vector - 1U;
        if (line < 2 && (asserted >> line & 1) && (avr->data[EICRA] >> 2 * line & 3) == 0 && avr->sreg[S_I])
            avr_raise_interrupt(avr, vector);
    }
}

void pins_attach(avr_board *board) {
    for (size_t port = 0; port < PORT_COUNT; port++) {
        avr_irq_register_notify(irq_of(board, port, IOPORT_IRQ_REG_PORT), on_port_write, board);
        avr_irq_register_notify(irq_of(board, port, IOPORT_IRQ_DIRECTION_ALL), on_port_write, board);
    }
}

/* simavr drops a level that it has already sent, though a reset has cleared the PIN register since. */
static void raise_pin(avr_irq_t *irq, uint32_t level) {
    const uint8_t flags = irq->flags;
    irq->flags = flags & (uint8_t)~IRQ_FLAG_FILTERED;
    avr_raise_irq(irq, level);
    irq->flags = flags;
}

void pins_set_inputs(avr_board *board, const gr_mcu_order *order) {
    const uint64_t mask = order->input_mask | BUS_PINS;
    const uint64_t levels =
        (order->input_levels & ~BUS_PINS) | (uint64_t)order->sda << SDA_PIN | (uint64_t)order->scl << SCL_PIN;
    const uint64_t changed = ((mask ^ board->input_mask) | (levels ^ board->input_levels)) & mask;
    if (mask == board->input_mask && !changed) return;
    board->input_mask = mask;
    board->input_levels = levels;

    /* simavr would look at a low INT pin in every cycle, even in sleep and with the interrupt off. */
    for (uint8_t line = 0; line < 2; line++) avr_extint_set_strict_lvl_trig(board->avr, line, 0);

    for (size_t port = 0; port < PORT_COUNT; port++) {
        const unsigned first = ports[port].first_pin;
        avr_ioport_external_t external = {ports[port].name & 0x7FU, (uint8_t)(mask >> first & ports[port].mask),
                                          (uint8_t)(levels >> first)};
        avr_ioctl(board->avr, (uint32_t)AVR_IOCTL_IOPORT_SET_EXTERNAL(ports[port].name), &external);
        for (int bit = 0; ports[port].mask >> bit; bit++) {
            if (changed >> first >> bit & 1) raise_pin(irq_of(board, port, bit), levels >> first >> bit & 1);
        }
    }
}

void pins_read_outputs(avr_board *board) {
    uint64_t outputs = 0;
    uint64_t highs = 0;
    for (size_t port = 0; port < PORT_COUNT; port++) {
        avr_ioport_state_t state;
        avr_ioctl(board->avr, (uint32_t)AVR_IOCTL_IOPORT_GETSTATE(ports[port].name), &state);
        outputs |= (uint64_t)(state.ddr & ports[port].mask) << ports[port].first_pin;
        highs |= (uint64_t)(state.port & ports[port].mask) << ports[port].first_pin;
    }
    const bool scl_is_low = ((outputs & ~highs) >> SCL_PIN & 1) && !twi_owns_pins(board);
    if (scl_is_low && !board->scl_was_low && board->event.step == GR_MCU_NO_STEP) board_report(board, GR_MCU_CLOCKED);
    board->scl_was_low = scl_is_low;
    board->pins_changed = false;

    gr_mcu_event *event = &board->event;
    outputs &= ~BUS_PINS;
    highs &= ~BUS_PINS;
    board->must_report |= outputs != event->output_mask || highs != (event->output_levels | event->pull_up_mask);
    event->output_mask = outputs;
    event->output_levels = outputs & highs;
    event->pull_up_mask = highs & ~outputs;
}
