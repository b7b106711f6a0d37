#include "model/usb.h"

#include "model/channel.h"
#include "model/control.h"
#include "model/faults.h"
#include "model/model.h"

static bool unplugged;

bool usb_is_present(void) { return !unplugged && settings.fail != FAIL_ABSENT; }

usb_setup usb_parse_setup(const uint8_t *packet) {
    return (usb_setup){packet[0], packet[1], (uint16_t)(packet[2] | packet[3] << 8),
                       (uint16_t)(packet[4] | packet[5] << 8)};
}

/* Channel A has endpoints 0x81 and 0x02, and channel B has 0x83 and 0x04. NULL for any other. */
static channel *channel_of(const usb_transfer *transfer) {
    for (unsigned i = 0; i < channel_count(); i++) {
        if (transfer->endpoint == USB_IN + 2 * i + 1 || transfer->endpoint == 2 * i + 2) return &channels[i];
    }
    return NULL;
}

static gr_ns transit_ns(void) {
    const bool stalls = faults.stalls_next_transfer;
    faults.stalls_next_transfer = false;
    return stalls ? settings.stall_ns : settings.usb_ns / 2;
}

static void after(usb_transfer *transfer, gr_ns delay_ns, void (*next)(void *transfer)) {
    gr_timer_stop(&transfer->timer);
    model_timer_init(&transfer->timer, next, transfer);
    gr_timer_start(&transfer->timer, delay_ns);
}

static void tell_host(void *context) {
    usb_transfer *transfer = context;
    transfer->is_done = true;
    if (transfer->any_is_done) *transfer->any_is_done = true;
}

static void leave_queue(usb_transfer *transfer) {
    usb_transfer **link = transfer->queue;
    if (!link) return;
    while (*link != transfer) link = &(*link)->next;
    *link = transfer->next;
    transfer->queue = NULL;
    bulk_notice_transfers(channel_of(transfer));
}

/* A transfer spends its time on the way that its data goes. */
void usb_finish(usb_transfer *transfer, usb_result result) {
    transfer->result = result;
    leave_queue(transfer);
    after(transfer, (transfer->endpoint & USB_IN) && result == USB_OK ? transit_ns() : 0, tell_host);
}

static void time_out(void *transfer) { usb_finish(transfer, USB_TIMED_OUT); }

static void arrive(void *context) {
    usb_transfer *transfer = context;
    transfer->arrived_ns = model_now_ns();
    if (!usb_is_present()) {
        usb_finish(transfer, USB_GONE);
    } else if (transfer->queue) {
        after(transfer, transfer->timeout_ns ? transfer->timeout_ns : GR_NEVER, time_out);
        bulk_notice_transfers(channel_of(transfer));
    } else {
        usb_finish(transfer, transfer->endpoint == 0 && control_serve(transfer) ? USB_OK : USB_REFUSED);
    }
}

void usb_submit(usb_transfer *transfer) {
    channel *port = channel_of(transfer);
    const bool reads = transfer->endpoint & USB_IN;
    transfer->arrived_ns = GR_NEVER;
    if (port) {
        usb_transfer **link = transfer->queue = reads ? &port->bulk.reads : &port->bulk.writes;
        while (*link) link = &(*link)->next;
        *link = transfer;
        port->bulk.write_count += !reads;
    }
    after(transfer, reads ? 0 : transit_ns(), arrive);
}

void usb_cancel(usb_transfer *transfer) {
    if (transfer->queue || transfer->arrived_ns == GR_NEVER) usb_finish(transfer, USB_CANCELLED);
}

void usb_unplug(void) {
    unplugged = true;
    for (channel *port = channels; port < channels + channel_count(); port++) {
        while (port->bulk.reads) usb_finish(port->bulk.reads, USB_GONE);
        while (port->bulk.writes) usb_finish(port->bulk.writes, USB_GONE);
        engine_set_mode(port, MODE_UART);
    }
}
