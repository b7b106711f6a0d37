#include "Wire.h"

#include "avr/io.h"
#include "gaugerig_hal.h"
#include "uno/internal.h"

uint8_t gr_uno_twbr, gr_uno_twcr;
TwoWire Wire;

namespace {

const uint32_t CPU_HZ = 16000000;

/* The core also lists 1, for too much data, but its write() never lets that happen. */
enum Result : uint8_t { SENT = 0, ADDRESS_REFUSED = 2, DATA_REFUSED = 3, OTHER_ERROR = 4, TIMED_OUT = 5 };

/* There is one I2C unit, which every TwoWire object shares. */
struct {
    uint8_t address, bytes[BUFFER_LENGTH], count;
    bool is_open;
} outgoing;

struct {
    uint8_t bytes[BUFFER_LENGTH], count, next;
} incoming;

uint32_t limit_us;
bool has_timed_out;

/* Returns the time at which the message starts, if that matters. */
uint64_t prepare_bus() {
    if (!gr_uno_interrupts_are_on())
        gr_uno_fail("Wire was used in a handler or with interrupts off, where an Uno cannot finish a transfer");
    TWCR = _BV(TWEN);
    gr_i2c_set_speed_hz(CPU_HZ / (16U + 2U * TWBR));
    gr_i2c_set_timeout_us(limit_us);
    gr_hal_i2c_wait_for_sda(true);
    return limit_us ? gr_now_us() : 0;
}

/* The port's time-out is for one wait, and the core's for the whole message. */
Result result_of(int status, uint64_t start_us) {
    if (limit_us && (status == GR_I2C_TIMEOUT || status == GR_I2C_BUS_STUCK || gr_now_us() - start_us > limit_us)) {
        gr_hal_i2c_stop();
        has_timed_out = true;
        return TIMED_OUT;
    }
    switch (status) {
    case GR_I2C_OK: return SENT;
    case GR_I2C_NACK_ADDRESS: return ADDRESS_REFUSED;
    case GR_I2C_NACK_DATA: return DATA_REFUSED;
    default: return OTHER_ERROR;
    }
}

} // namespace

void TwoWire::begin() {
    outgoing.count = incoming.count = incoming.next = 0;
    TWCR = _BV(TWEN);
    setClock(100000);
}

void TwoWire::end() {
    gr_hal_i2c_stop();
    TWCR = 0;
}

/* The divider has 8 bits, so a speed under 30.4 kHz comes out as some other speed. */
void TwoWire::setClock(uint32_t speed_hz) {
    const uint32_t period_cycles = speed_hz ? CPU_HZ / speed_hz : UINT32_MAX;
    TWBR = static_cast<uint8_t>((period_cycles - 16) / 2);
}

void TwoWire::setWireTimeout(uint32_t timeout_us, bool) {
    limit_us = timeout_us;
    has_timed_out = false;
}

bool TwoWire::getWireTimeoutFlag() { return has_timed_out; }

void TwoWire::clearWireTimeoutFlag() { has_timed_out = false; }

void TwoWire::beginTransmission(int address) { outgoing = {static_cast<uint8_t>(address), {}, 0, true}; }

size_t TwoWire::write(uint8_t value) {
    if (!outgoing.is_open) return 1;
    if (outgoing.count == BUFFER_LENGTH) {
        setWriteError();
        return 0;
    }
    outgoing.bytes[outgoing.count++] = value;
    return 1;
}

/* As in the core, the result counts bytes that did not fit. */
size_t TwoWire::write(const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) write(bytes[i]);
    return count;
}

uint8_t TwoWire::endTransmission(uint8_t sends_stop) {
    const auto message = outgoing;
    outgoing.count = 0;
    outgoing.is_open = false;
    const uint64_t start_us = prepare_bus();
    return result_of(gr_hal_i2c_write(message.address, message.bytes, message.count, sends_stop != 0), start_us);
}

uint8_t TwoWire::requestFrom(int address, int count, int sends_stop) {
    uint8_t wanted = static_cast<uint8_t>(count);
    if (wanted > BUFFER_LENGTH) wanted = BUFFER_LENGTH;
    const uint64_t start_us = prepare_bus();
    const int status = gr_hal_i2c_read(static_cast<uint8_t>(address), incoming.bytes, wanted, sends_stop != 0);
    incoming.count = result_of(status, start_us) == SENT ? wanted : 0;
    incoming.next = 0;
    return incoming.count;
}

uint8_t TwoWire::requestFrom(uint8_t address, uint8_t count, uint32_t inner_address, uint8_t inner_size,
                             uint8_t sends_stop) {
    if (inner_size > 0) {
        beginTransmission(address);
        for (int shift = inner_size < 3 ? 8 * (inner_size - 1) : 16; shift >= 0; shift -= 8)
            write(inner_address >> shift);
        endTransmission(0);
    }
    return requestFrom(address, count, sends_stop);
}

int TwoWire::available() { return incoming.count - incoming.next; }

int TwoWire::peek() { return incoming.next < incoming.count ? incoming.bytes[incoming.next] : -1; }

int TwoWire::read() { return incoming.next < incoming.count ? incoming.bytes[incoming.next++] : -1; }
