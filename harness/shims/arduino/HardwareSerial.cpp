/* Text shows at once, but a sketch that prints faster than its baud rate is held up, as on the target. */
#include "HardwareSerial.h"

#include "gaugerig_hal.h"

static const uint64_t BITS_PER_BYTE = 10;
static const uint64_t BUFFER_ROOM = SERIAL_TX_BUFFER_SIZE - 1;
static const uint64_t BYTES_IN_UART = 2; /* the data register and the shift register */

HardwareSerial Serial;

void HardwareSerial::begin(unsigned long speed_baud, uint8_t) {
    byte_us_ = speed_baud ? (BITS_PER_BYTE * 1000000 + speed_baud / 2) / speed_baud : 0;
}

uint64_t HardwareSerial::backlog_us() {
    const uint64_t now_us = gr_now_us();
    if (idle_at_us_ < now_us) idle_at_us_ = now_us;
    return idle_at_us_ - now_us;
}

size_t HardwareSerial::write(uint8_t value) {
    if (byte_us_) {
        const uint64_t needed_us = backlog_us() + byte_us_;
        const uint64_t room_us = (BUFFER_ROOM + BYTES_IN_UART) * byte_us_;
        idle_at_us_ += byte_us_;
        if (needed_us > room_us) gr_delay_us(needed_us - room_us);
    }
    gr_hal_print_byte(value);
    return 1;
}

int HardwareSerial::availableForWrite() {
    const uint64_t unsent = byte_us_ ? (backlog_us() + byte_us_ - 1) / byte_us_ : 0;
    return static_cast<int>(BUFFER_ROOM) - static_cast<int>(unsent > BYTES_IN_UART ? unsent - BYTES_IN_UART : 0);
}

void HardwareSerial::flush() { gr_delay_us(backlog_us()); }

/* Each is a poll, so that a sketch that waits for input lets time pass. */
int HardwareSerial::available() {
    gr_delay_us(0);
    return 0;
}

int HardwareSerial::peek() {
    gr_delay_us(0);
    return -1;
}
