#include "model/control.h"

#include <string.h>

#include "model/channel.h"
#include "model/descriptors.h"

enum { VENDOR_OUT = 0x40, STANDARD_IN = 0x80, VENDOR_IN = 0xC0 };
enum { GET_DESCRIPTOR = 6, GET_CONFIGURATION = 8 };
enum { RESET_BOTH, FLUSH_COMMANDS, FLUSH_REPLIES };

enum {
    RESET = 0x00,
    SET_MODEM_LINES = 0x01,
    SET_FLOW_CONTROL = 0x02,
    SET_BAUD_RATE = 0x03,
    SET_FRAMING = 0x04,
    GET_STATUS = 0x05,
    SET_EVENT_CHARACTER = 0x06,
    SET_ERROR_CHARACTER = 0x07,
    SET_LATENCY = 0x09,
    GET_LATENCY = 0x0A,
    SET_BIT_MODE = 0x0B,
    READ_PINS = 0x0C,
};

static bool answer(usb_transfer *transfer, const uint8_t *bytes, size_t count) {
    transfer->moved_count = count < transfer->size ? count : transfer->size;
    memcpy(transfer->bytes, bytes, transfer->moved_count);
    return count > 0;
}

static bool serve_standard(usb_transfer *transfer) {
    if (transfer->setup.request == GET_CONFIGURATION) return answer(transfer, (uint8_t[]){1}, 1);
    if (transfer->setup.request != GET_DESCRIPTOR) return false;
    const descriptor found = descriptor_get(transfer->setup.value >> 8, transfer->setup.value & 0xFF);
    return answer(transfer, found.bytes, found.size);
}

static bool serve_query(const channel *port, usb_transfer *transfer) {
    switch (transfer->setup.request) {
    case GET_STATUS: return answer(transfer, modem_status, STATUS_BYTES);
    case GET_LATENCY: return answer(transfer, (uint8_t[]){(uint8_t)(port->bulk.latency_ns / GR_MS)}, 1);
    case READ_PINS: return answer(transfer, &port->adbus.levels, 1);
    default: return false;
    }
}

static bool serve_order(channel *port, const usb_setup *setup) {
    switch (setup->request) {
    case RESET:
        if (setup->value != FLUSH_REPLIES) bulk_flush_commands(port);
        if (setup->value != FLUSH_COMMANDS) bulk_flush_replies(port);
        return true;
    case SET_LATENCY:
        if ((setup->value & 0xFF) == 0) return false;
        port->bulk.latency_ns = (setup->value & 0xFF) * GR_MS;
        bulk_notice_replies(port);
        return true;
    case SET_BIT_MODE: engine_set_mode(port, setup->value >> 8); return true;
    case SET_MODEM_LINES:
    case SET_FLOW_CONTROL:
    case SET_BAUD_RATE:
    case SET_FRAMING:
    case SET_EVENT_CHARACTER:
    case SET_ERROR_CHARACTER: return true;
    default: return false;
    }
}

bool control_serve(usb_transfer *transfer) {
    channel *port = &channels[channel_count() > 1 && (transfer->setup.index & 0xFF) == 2];
    switch (transfer->setup.type) {
    case STANDARD_IN: return serve_standard(transfer);
    case VENDOR_IN: return serve_query(port, transfer);
    case VENDOR_OUT: return serve_order(port, &transfer->setup);
    default: return false;
    }
}
