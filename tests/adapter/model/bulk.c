#include "model/bulk.h"

#include "model/channel.h"
#include "model/model.h"

#define PAYLOAD_BYTES (USB_PACKET_BYTES - STATUS_BYTES)
#define LONGEST_DRIBBLE_BYTES 3
#define DEFAULT_LATENCY_NS (16 * GR_MS)
#define LAZY_MARGIN_NS GR_S

const uint8_t modem_status[STATUS_BYTES] = {0x32, 0x60};

static gr_random dribble_random;

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static gr_ns later_ns(gr_ns a_ns, gr_ns b_ns) { return a_ns > b_ns ? a_ns : b_ns; }

static size_t next_packet_size(const usb_transfer *transfer) {
    return smaller(transfer->size - transfer->moved_count, USB_PACKET_BYTES);
}

static bool can_accept_packet(const channel *port) {
    const usb_transfer *write = port->bulk.writes;
    return write && write->arrived_ns != GR_NEVER &&
           (port->mode != MODE_MPSSE || next_packet_size(write) <= fifo_room(&port->commands));
}

static void accept_packets(void *context) {
    channel *port = context;
    while (can_accept_packet(port)) {
        usb_transfer *write = port->bulk.writes;
        const size_t size = next_packet_size(write);
        for (size_t i = 0; i < size && port->mode == MODE_MPSSE; i++)
            fifo_put(&port->commands, write->bytes[write->moved_count + i]);
        write->moved_count += size;
        if (write->moved_count == write->size) usb_finish(write, USB_OK);
    }
    engine_notice_fifos(port);
}

void bulk_notice_room(channel *port) {
    if (can_accept_packet(port)) gr_timer_start(&port->bulk.write_timer, 0);
}

static gr_ns packet_due_ns(const channel *port) {
    const bulk_state *bulk = &port->bulk;
    const usb_transfer *read = bulk->reads;
    if (!read || read->arrived_ns == GR_NEVER) return GR_NEVER;
    if (bulk->sends_now || bulk->owes_empty_packet || port->replies.count >= PAYLOAD_BYTES) return model_now_ns();

    const gr_ns expiry_ns = later_ns(bulk->last_packet_ns + bulk->latency_ns, read->arrived_ns);
    if (!settings.lazy || bulk->saw_activity || read->moved_count > 0) return expiry_ns;
    if (port->replies.count > 0) {
        /* The latency timer has gone round unseen while the request waited. */
        const gr_ns late_ns = later_ns(model_now_ns(), expiry_ns) - expiry_ns;
        return expiry_ns + (late_ns + bulk->latency_ns - 1) / bulk->latency_ns * bulk->latency_ns;
    }
    if (read->timeout_ns == 0) return GR_NEVER;
    return later_ns(expiry_ns, read->arrived_ns + later_ns(read->timeout_ns, LAZY_MARGIN_NS) - LAZY_MARGIN_NS);
}

void bulk_notice_replies(channel *port) {
    gr_timer *timer = &port->bulk.read_timer;
    const gr_ns due_ns = packet_due_ns(port);
    if (due_ns != (timer->armed ? timer->due_ns : GR_NEVER)) model_timer_start_at(timer, due_ns);
}

static size_t payload_size(const channel *port, size_t room) {
    const size_t size = smaller(port->replies.count, room);
    if (!settings.short_reads) return size;
    if (port->bulk.owes_empty_packet) return 0;
    return smaller(size, 1 + gr_random_next(&dribble_random) % LONGEST_DRIBBLE_BYTES);
}

static void send_packet(void *context) {
    channel *port = context;
    bulk_state *bulk = &port->bulk;
    usb_transfer *read = bulk->reads;
    if (next_packet_size(read) < STATUS_BYTES) {
        usb_finish(read, USB_REFUSED);
        return;
    }
    const size_t size = payload_size(port, next_packet_size(read) - STATUS_BYTES);
    for (size_t i = 0; i < STATUS_BYTES; i++) read->bytes[read->moved_count++] = modem_status[i];
    for (size_t i = 0; i < size; i++) read->bytes[read->moved_count++] = fifo_take(&port->replies);

    /* Only a short packet ends the host's transfer, so 0x87 stays in force until one has emptied the FIFO. */
    const bool is_short = size < PAYLOAD_BYTES;
    if (is_short) bulk->sends_now = port->replies.count > 0;
    if (read->moved_count == STATUS_BYTES && !bulk->owes_empty_packet) bulk->saw_activity = false;
    bulk->owes_empty_packet = settings.short_reads && size > 0 && port->replies.count > 0;
    bulk->last_packet_ns = model_now_ns();
    engine_notice_fifos(port);
    if (is_short || read->moved_count == read->size) usb_finish(read, USB_OK);
    else bulk_notice_replies(port);
}

void bulk_notice_transfers(channel *port) {
    bulk_notice_room(port);
    bulk_notice_replies(port);
}

void bulk_notice_activity(channel *port) {
    if (port->bulk.saw_activity) return;
    port->bulk.saw_activity = true;
    bulk_notice_replies(port);
}

void bulk_send_now(channel *port) {
    if (port->replies.count > 0) port->bulk.sends_now = true;
    bulk_notice_replies(port);
}

void bulk_flush_commands(channel *port) {
    port->commands.count = 0;
    bulk_notice_room(port);
}

void bulk_flush_replies(channel *port) {
    port->replies.count = 0;
    port->bulk.sends_now = port->bulk.owes_empty_packet = false;
    bulk_notice_replies(port);
    engine_notice_fifos(port);
}

void bulk_init(channel *port) {
    port->bulk.latency_ns = DEFAULT_LATENCY_NS;
    model_timer_init(&port->bulk.read_timer, send_packet, port);
    model_timer_init(&port->bulk.write_timer, accept_packets, port);
    dribble_random = gr_random_split(&model_rig->random);
}
