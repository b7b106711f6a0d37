/* The adapter as the host sees it: transfers that take time, and can time out or be cancelled. */
#ifndef ADAPTER_MODEL_USB_H
#define ADAPTER_MODEL_USB_H

#include <stddef.h>

#include "sim/clock.h"

#define USB_IN 0x80
#define USB_PACKET_BYTES 512
#define USB_SETUP_BYTES 8

typedef enum { USB_OK, USB_TIMED_OUT, USB_REFUSED, USB_CANCELLED, USB_GONE } usb_result;

typedef struct {
    uint8_t type, request;
    uint16_t value, index;
} usb_setup;

typedef struct usb_transfer {
    uint8_t endpoint; /* 0 for control, which has a setup */
    usb_setup setup;
    uint8_t *bytes;
    size_t size;
    gr_ns timeout_ns;  /* 0 waits for ever */
    bool *any_is_done; /* optional: set along with is_done */

    bool is_done;
    usb_result result;
    size_t moved_count;

    gr_timer timer;
    gr_ns arrived_ns; /* at the chip; GR_NEVER until then */
    struct usb_transfer *next, **queue;
} usb_transfer;

/* The transfer must stay where it is until it is done. */
void usb_submit(usb_transfer *transfer);
void usb_cancel(usb_transfer *transfer);
usb_setup usb_parse_setup(const uint8_t *packet);

/* For the chip's side. */
void usb_finish(usb_transfer *transfer, usb_result result);
void usb_unplug(void);
bool usb_is_present(void);

#endif
