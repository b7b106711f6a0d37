/* Packets between the host's bulk transfers and a channel's FIFOs. */
#ifndef ADAPTER_MODEL_BULK_H
#define ADAPTER_MODEL_BULK_H

#include "model/pins.h"
#include "model/usb.h"

#define STATUS_BYTES 2

typedef struct {
    usb_transfer *reads, *writes; /* oldest first */
    gr_timer read_timer, write_timer;
    gr_ns latency_ns, last_packet_ns;
    bool sends_now, saw_activity, owes_empty_packet;
    uint64_t write_count;
} bulk_state;

extern const uint8_t modem_status[STATUS_BYTES];

void bulk_init(channel *port);
void bulk_send_now(channel *port);
void bulk_flush_commands(channel *port);
void bulk_flush_replies(channel *port);

void bulk_notice_transfers(channel *port);
void bulk_notice_room(channel *port);
void bulk_notice_replies(channel *port);

/* Something that the host may want to look at, which ends a lazy wait. */
void bulk_notice_activity(channel *port);

#endif
