#include "firmware/linux/adapter.h"

#include "bus/stream.h"

bool gr_adapter_receive(gr_adapter *adapter, gr_link *link, uint64_t message_count) {
    if (message_count == 0 || message_count > GR_MOST_MESSAGES) return false;
    adapter->message_count = message_count;
    for (size_t i = 0; i < message_count; i++) {
        gr_message_head *head = &adapter->heads[i];
        if (!gr_link_receive(link, head, sizeof *head) || head->length > GR_LONGEST_MESSAGE) return false;
        if (!head->is_read && !gr_link_receive(link, adapter->bytes[i], head->length)) return false;
        head->address &= GR_I2C_MAX_ADDRESS;
    }
    return true;
}

/* The kernel's Documentation/i2c/fault-codes. */
static int errno_for(int status) {
    switch (status) {
    case GR_I2C_NACK_ADDRESS: return ENXIO;
    case GR_I2C_NACK_DATA: return EIO;
    case GR_I2C_TIMEOUT: return ETIMEDOUT;
    case GR_I2C_BUS_STUCK: return EBUSY;
    case GR_I2C_ARBITRATION_LOST: return EAGAIN;
    default: return status;
    }
}

static int read_block(gr_controller *controller, gr_message_head *head, uint8_t *bytes, bool is_last) {
    int error = errno_for(gr_stream_start(controller, (uint8_t)(head->address << 1 | 1)));
    if (!error) error = errno_for(gr_stream_read(controller, bytes));
    if (!error && (bytes[0] == 0 || bytes[0] > GR_LONGEST_BLOCK)) error = EPROTO;
    if (!error) head->length += bytes[0];
    for (size_t i = 1; !error && i < head->length; i++) error = errno_for(gr_stream_read(controller, &bytes[i]));
    if (!error && !is_last) return 0;
    const int stop_error = errno_for(gr_stream_stop(controller));
    return error ? error : stop_error;
}

static int attempt(gr_adapter *adapter, gr_controller *controller) {
    gr_message_head *heads = adapter->heads;
    const uint8_t address = (uint8_t)heads[0].address;

    /* The usual pair goes as one, so that faults are aimed exactly as for other firmware. */
    if (adapter->message_count == 2 && !heads[0].is_read && heads[0].length && heads[1].is_read && heads[1].length &&
        !heads[1].reads_length && heads[1].address == address) {
        return errno_for(gr_controller_transfer(controller, address, adapter->bytes[0], heads[0].length,
                                                adapter->bytes[1], heads[1].length));
    }
    int error = 0;
    for (size_t i = 0; !error && i < adapter->message_count; i++) {
        const bool is_last = i + 1 == adapter->message_count;
        const uint8_t target = (uint8_t)heads[i].address;
        if (!heads[i].is_read)
            error = errno_for(gr_stream_write_message(controller, target, adapter->bytes[i], heads[i].length, is_last));
        else if (heads[i].reads_length) error = read_block(controller, &heads[i], adapter->bytes[i], is_last);
        else error = errno_for(gr_stream_read_message(controller, target, adapter->bytes[i], heads[i].length, is_last));
    }
    return error;
}

int gr_adapter_transfer(gr_adapter *adapter, gr_controller *controller) {
    gr_message_head heads[GR_MOST_MESSAGES];
    const gr_ns deadline_ns = gr_clock_after(controller->bus->scheduler->clock, controller->own.timeout_ns);
    memcpy(heads, adapter->heads, sizeof heads);
    for (uint64_t retry = 0;; retry++) {
        const int error = attempt(adapter, controller);
        if (error != EAGAIN || retry >= adapter->retry_count || gr_bus_now_ns(controller->bus) > deadline_ns)
            return error;
        memcpy(adapter->heads, heads, sizeof heads);
    }
}

void gr_adapter_send_reads(const gr_adapter *adapter, gr_link *link) {
    for (size_t i = 0; i < adapter->message_count; i++) {
        const gr_message_head *head = &adapter->heads[i];
        if (head->is_read && gr_link_send(link, head, sizeof *head))
            gr_link_send(link, adapter->bytes[i], head->length);
    }
}
