/* Loads the image, and runs the processor as the rig orders. */
#include <avr_eeprom.h>
#include <avr_uart.h>
#include <avr_watchdog.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "board.h"
#include "firmware/socket_io.h"

#define NS_PER_S UINT64_C(1000000000)
#define EEPROM_SIZE 1024
#define LONGEST_BURST_CYCLES 100000

enum { WDTCSR = 0x60, WDP = 0x27, WDE = 1 << 3, WDIE = 1 << 6, WATCHDOG_VECTOR = 0x18 };

/* simavr's logger has no context argument. */
static char last_error[GR_MCU_TEXT_SIZE];

static void keep_error(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)avr;
    if (level == LOG_ERROR && !last_error[0]) vsnprintf(last_error, sizeof last_error, format, arguments);
}

static uint64_t scale(uint64_t value, uint64_t times, uint64_t over) {
    return value / over * times + (value % over * times + over - 1) / over;
}

/* simavr would wait in real time. It adds the cycles after this, even if the watchdog has just asked for a reset. */
static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    if (avr->run != avr_callback_run_raw) avr->cycle -= cycles;
}

/* A timer keeps a sleeping processor from jumping past the horizon. */
static avr_cycle_count_t on_horizon(avr_t *avr, avr_cycle_count_t when, void *context) {
    (void)avr, (void)context;
    return when + 2;
}

static void on_uart_byte(avr_irq_t *irq, uint32_t byte, void *context) {
    avr_board *board = context;
    (void)irq;
    board->event.text[board->event.text_length++] = (char)byte;
    board->must_report |= byte == '\n' || board->event.text_length == GR_MCU_TEXT_SIZE;
    board_end_burst(board);
}

static void on_watchdog_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    (void)avr, (void)address, (void)value;
    board_end_burst(context);
}

static void on_reset(avr_io_t *io) {
    avr_board *board = (avr_board *)io;
    twi_reset(board);
    board->input_mask = 0;
    board->pins_changed = board->must_report = true;
}

static bool load(avr_t *avr) {
    gr_mcu_image image;
    uint8_t eeprom[EEPROM_SIZE];
    if (!gr_receive_all(STDIN_FILENO, &image, sizeof image) || image.flash_size > avr->flashend + 1 ||
        image.eeprom_size > sizeof eeprom || !gr_receive_all(STDIN_FILENO, avr->flash, image.flash_size) ||
        !gr_receive_all(STDIN_FILENO, eeprom, image.eeprom_size))
        return false;
    avr->frequency = image.clock_hz;
    avr->codeend = image.flash_size;
    if (image.eeprom_size) avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &(avr_eeprom_desc_t){eeprom, 0, image.eeprom_size});
    return true;
}

static void attach(avr_board *board) {
    avr_t *avr = board->avr;
    uint32_t no_console_and_no_waits = 0;
    avr->sleep = skip_sleep;
    avr->vcc = avr->avcc = avr->aref = 5000;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console_and_no_waits);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_uart_byte, board);
    avr_register_io_write(avr, WDTCSR, on_watchdog_write, board);
    twi_attach(board);
    pins_attach(board);
    board->io = (avr_io_t){.kind = "gaugerig", .reset = on_reset};
    avr_register_io(avr, &board->io);
}

static void report_crash(avr_board *board) {
    gr_mcu_event *event = &board->event;
    const char *cause = strstr(last_error, "*** ");
    last_error[strcspn(last_error, "\033\n")] = '\0';
    snprintf(event->text, sizeof event->text, "%.80s, near address 0x%04X",
             cause && cause[4] ? cause + 4 : "it ran off its code or its memory", (unsigned)board->avr->pc);
    event->text_length = (uint8_t)strlen(event->text);
    board_report(board, GR_MCU_CRASHED);
}

/* simavr clears WDIE at every interrupt, as the chip does only if WDE is set; and misses a new period while it runs. */
static void correct_watchdog(avr_t *avr, uint8_t before) {
    if ((before & (WDIE | WDE)) == WDIE && avr->pc == WATCHDOG_VECTOR) avr->data[WDTCSR] |= WDIE;
    if ((before ^ avr->data[WDTCSR]) & WDP) avr_ioctl(avr, AVR_IOCTL_WATCHDOG_RESET, NULL);
}

static void sleep_without_interrupts(avr_t *avr) {
    const avr_cycle_count_t cycles = avr_cycle_timer_process(avr);
    avr->cycle += avr->run == avr_callback_run_raw ? cycles : 1;
}

static void run_until(avr_board *board, avr_cycle_count_t end_cycle) {
    avr_t *avr = board->avr;
    if (end_cycle > avr->cycle) avr_cycle_timer_register(avr, end_cycle - avr->cycle, on_horizon, NULL);
    /* A low level can interrupt after any instruction. Inputs change only between orders. */
    const bool steps = pins_low_interrupt_lines(board);
    board_end_burst(board);
    while (avr->cycle < end_cycle && !board->must_report) {
        if (steps) pins_raise_level_interrupts(board);
        else avr->run_cycle_limit = LONGEST_BURST_CYCLES;
        const uint8_t watchdog_before = avr->data[WDTCSR];
        const int state = avr_run(avr);
        if (avr->data[WDTCSR] != watchdog_before) correct_watchdog(avr, watchdog_before);
        if (board->pins_changed) pins_read_outputs(board);
        if (state == cpu_Done) sleep_without_interrupts(avr);
        else if (state != cpu_Running && state != cpu_Sleeping) report_crash(board);
    }
    avr_cycle_timer_cancel(avr, on_horizon, NULL);
}

int main(void) {
    static avr_board board;
    avr_global_logger_set(keep_error);
    avr_t *avr = board.avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || avr_init(avr) != 0 || !load(avr)) {
        fputs("gaugerig-avr is started by gaugerig, when a scenario loads an AVR image\n", stderr);
        return 2;
    }
    attach(&board);

    avr_cycle_count_t boot_cycle = 0;
    for (gr_mcu_order order; gr_receive_all(STDIN_FILENO, &order, sizeof order);) {
        if (order.reset) {
            avr_reset(avr);
            boot_cycle = avr->cycle;
            board.event = (gr_mcu_event){0};
            last_error[0] = '\0';
        }
        const avr_cycle_count_t end_cycle = boot_cycle + scale(order.until_ns, avr->frequency, NS_PER_S);
        board.event.step = GR_MCU_NO_STEP;
        board.event.text_length = 0;
        board.must_report = false;
        pins_set_inputs(&board, &order);
        twi_answer(&board, &order, end_cycle > avr->cycle ? end_cycle - avr->cycle : 1);
        run_until(&board, end_cycle);

        board.event.time_ns = scale(avr->cycle - boot_cycle, NS_PER_S, avr->frequency);
        if (!gr_send_all(STDIN_FILENO, &board.event, sizeof board.event)) break;
    }
    return 0;
}
