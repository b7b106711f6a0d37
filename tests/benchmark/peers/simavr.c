/* simavr_peer FLASH.bin SECONDS: stock simavr, with a TWI part that answers from floor.c. It prints the UART's text. */
#include <avr_twi.h>
#include <avr_uart.h>
#include <gaugerig/port.h>
#include <stdio.h>
#include <stdlib.h>

#define CLOCK_HZ 16000000

typedef struct {
    avr_irq_t *answer;
    uint8_t command, reply[3];
    size_t reply_position;
} gauge;

static void on_twi(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq;
    gauge *part = context;
    const avr_twi_msg_t message = ((avr_twi_msg_irq_t){.u.v = value}).u.twi;
    if (message.msg & TWI_COND_WRITE) part->command = message.data;
    if (message.msg & TWI_COND_START) {
        gr_i2c_transfer(message.addr >> 1, &part->command, 1, part->reply, sizeof part->reply);
        part->reply_position = 0;
    }
    if (message.msg & (TWI_COND_START | TWI_COND_WRITE))
        avr_raise_irq(part->answer, avr_twi_irq_msg(TWI_COND_ACK, message.addr, 1));
    if (message.msg & TWI_COND_READ) {
        const uint8_t byte = part->reply[part->reply_position++ % sizeof part->reply];
        avr_raise_irq(part->answer, avr_twi_irq_msg(TWI_COND_READ, message.addr, byte));
    }
}

static void on_uart(avr_irq_t *irq, uint32_t byte, void *context) {
    (void)irq, (void)context;
    putchar((int)byte);
}

int main(int count, char **words) {
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    FILE *image = count == 3 ? fopen(words[1], "rb") : NULL;
    if (!image || !avr || avr_init(avr) != 0) return 2;
    avr->codeend = (uint32_t)fread(avr->flash, 1, avr->flashend + 1, image);
    fclose(image);
    avr->frequency = CLOCK_HZ;

    static gauge part;
    uint32_t no_console_and_no_waits = 0;
    part.answer = avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT), on_twi, &part);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console_and_no_waits);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_uart, NULL);

    const avr_cycle_count_t end_cycle = (avr_cycle_count_t)(strtod(words[2], NULL) * CLOCK_HZ);
    while (avr->cycle < end_cycle) {
        if (avr_run(avr) != cpu_Running) return 1;
    }
    return 0;
}
