/* libusb's calls for moving data. The model runs while they wait. */
#include <libusb.h>
#include <stdlib.h>

#include "model/model.h"
#include "model/usb.h"

/* libftdi1 spins on a wait of no length, which must still move time on. */
#define SHORTEST_WAIT_NS (5 * GR_US)

typedef struct submission {
    usb_transfer transfer;
    struct libusb_transfer *owner;
    struct submission *next;
} submission;

static const struct {
    int error;
    enum libusb_transfer_status status;
} outcomes[] = {
    [USB_OK] = {0, LIBUSB_TRANSFER_COMPLETED},
    [USB_TIMED_OUT] = {LIBUSB_ERROR_TIMEOUT, LIBUSB_TRANSFER_TIMED_OUT},
    [USB_REFUSED] = {LIBUSB_ERROR_PIPE, LIBUSB_TRANSFER_STALL},
    [USB_CANCELLED] = {LIBUSB_ERROR_IO, LIBUSB_TRANSFER_CANCELLED},
    [USB_GONE] = {LIBUSB_ERROR_NO_DEVICE, LIBUSB_TRANSFER_NO_DEVICE},
};

static submission *submissions;
static bool any_is_done;

static int run(usb_transfer *transfer, unsigned char *bytes, size_t size, unsigned timeout_ms) {
    transfer->bytes = bytes;
    transfer->size = size;
    transfer->timeout_ns = timeout_ms * GR_MS;
    usb_submit(transfer);
    model_run(GR_NEVER, &transfer->is_done);
    return outcomes[transfer->result].error;
}

int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type, uint8_t bRequest, uint16_t wValue,
                            uint16_t wIndex, unsigned char *data, uint16_t wLength, unsigned int timeout) {
    (void)dev_handle;
    usb_transfer transfer = {.setup = {request_type, bRequest, wValue, wIndex}};
    const int error = run(&transfer, data, wLength, timeout);
    return error ? error : (int)transfer.moved_count;
}

int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint, unsigned char *data, int length,
                         int *actual_length, unsigned int timeout) {
    (void)dev_handle;
    usb_transfer transfer = {.endpoint = endpoint};
    const int error = run(&transfer, data, (size_t)length, timeout);
    if (actual_length) *actual_length = (int)transfer.moved_count;
    return error;
}

struct libusb_transfer *libusb_alloc_transfer(int iso_packets) {
    return iso_packets ? NULL : gr_allocate(sizeof(struct libusb_transfer));
}

static submission **link_to(const struct libusb_transfer *owner) {
    submission **link = &submissions;
    while (*link && (*link)->owner != owner) link = &(*link)->next;
    return link;
}

void libusb_free_transfer(struct libusb_transfer *transfer) {
    if (*link_to(transfer)) model_abort("a transfer was freed while it was under way");
    free(transfer);
}

int libusb_submit_transfer(struct libusb_transfer *transfer) {
    submission **link = link_to(transfer);
    if (*link) return LIBUSB_ERROR_BUSY;
    if (transfer->type != LIBUSB_TRANSFER_TYPE_BULK) return LIBUSB_ERROR_NOT_SUPPORTED;
    if (!usb_is_present()) return LIBUSB_ERROR_NO_DEVICE;
    *link = gr_allocate(sizeof **link);
    (*link)->owner = transfer;
    (*link)->transfer = (usb_transfer){.endpoint = transfer->endpoint,
                                       .bytes = transfer->buffer,
                                       .size = (size_t)transfer->length,
                                       .timeout_ns = transfer->timeout * GR_MS,
                                       .any_is_done = &any_is_done};
    usb_submit(&(*link)->transfer);
    return 0;
}

int libusb_cancel_transfer(struct libusb_transfer *transfer) {
    submission *found = *link_to(transfer);
    if (!found) return LIBUSB_ERROR_NOT_FOUND;
    usb_cancel(&found->transfer);
    return 0;
}

static bool call_back_one(void) {
    submission **link = &submissions;
    while (*link && !(*link)->transfer.is_done) link = &(*link)->next;
    submission *done = *link;
    if (!done) return false;
    struct libusb_transfer *owner = done->owner;
    owner->status = outcomes[done->transfer.result].status;
    owner->actual_length = (int)done->transfer.moved_count;
    *link = done->next;
    free(done);
    owner->callback(owner);
    return true;
}

int libusb_handle_events_timeout(libusb_context *ctx, struct timeval *tv) {
    (void)ctx;
    const gr_ns wait_ns = (gr_ns)tv->tv_sec * GR_S + (gr_ns)tv->tv_usec * GR_US;
    model_run(model_after_ns(wait_ns > SHORTEST_WAIT_NS ? wait_ns : SHORTEST_WAIT_NS), &any_is_done);
    any_is_done = false;
    while (call_back_one()) {}
    return 0;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libusb declares it so */
int libusb_handle_events_timeout_completed(libusb_context *ctx, struct timeval *tv, int *completed) {
    return completed && *completed ? 0 : libusb_handle_events_timeout(ctx, tv);
}
