#include "umockdev/usbfs.h"

#include <errno.h>
#include <linux/usbdevice_fs.h>
#include <sys/ioctl.h>

#include "model/channel.h"
#include "model/model.h"

#define TICK_MS 1

typedef struct {
    usb_transfer transfer;
    UMockdevIoctlClient *client;
    UMockdevIoctlData *urb, *buffer;
} request;

static const int statuses[] = {
    [USB_TIMED_OUT] = -ETIMEDOUT, [USB_REFUSED] = -EPIPE, [USB_CANCELLED] = -ENOENT, [USB_GONE] = -ESHUTDOWN};

static GMutex lock;
static GList *requests;
static UMockdevIoctlClient *claimants[MAX_CHANNELS];
static gint64 origin_us;
static bool stopped;

/* NULL if the client has died. */
static UMockdevIoctlData *follow(UMockdevIoctlData *data, size_t offset, size_t size) {
    return umockdev_ioctl_data_resolve(data, offset, size, NULL);
}

static UMockdevIoctlData *argument_of(UMockdevIoctlClient *client, size_t size) {
    return follow(umockdev_ioctl_client_get_arg(client), 0, size);
}

static void forget(request *done) {
    requests = g_list_remove(requests, done);
    g_clear_object(&done->buffer);
    g_object_unref(done->urb);
    g_object_unref(done->client);
    g_free(done);
}

static void release(unsigned interface) {
    model_report(interface);
    g_clear_object(&claimants[interface]);
}

static void clear_up_after_the_dead(void) {
    for (GList *link = requests; link;) {
        request *each = link->data;
        link = link->next;
        if (umockdev_ioctl_client_get_connected(each->client)) continue;
        if (each->transfer.is_done) forget(each);
        else usb_cancel(&each->transfer);
    }
    for (unsigned i = 0; i < MAX_CHANNELS; i++) {
        if (claimants[i] && !umockdev_ioctl_client_get_connected(claimants[i])) release(i);
    }
}

static void catch_up(void) {
    if (stopped) return;
    model_run((gr_ns)(g_get_monotonic_time() - origin_us) * GR_US, &(bool){false});
    clear_up_after_the_dead();
}

/* Each of these returns an errno value, or 0. */
static int tell_capabilities(UMockdevIoctlClient *client) {
    g_autoptr(UMockdevIoctlData) argument = argument_of(client, sizeof(uint32_t));
    if (!argument) return EFAULT;
    *(uint32_t *)argument->data = USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_SCATTER_GATHER;
    return 0;
}

static int change_claim(UMockdevIoctlClient *client, bool claims) {
    g_autoptr(UMockdevIoctlData) argument = argument_of(client, sizeof(unsigned));
    if (!argument) return EFAULT;
    const unsigned interface = *(unsigned *)argument->data;
    if (interface >= channel_count()) return ENOENT;
    if (claimants[interface] == client) {
        if (!claims) release(interface);
        return 0;
    }
    if (!claims) return EINVAL;
    if (claimants[interface] || settings.fail == FAIL_BUSY) return EBUSY;
    claimants[interface] = g_object_ref(client);
    return 0;
}

static int submit(UMockdevIoctlClient *client) {
    g_autoptr(UMockdevIoctlData) argument = argument_of(client, sizeof(struct usbdevfs_urb));
    if (!argument) return EFAULT;
    if (!usb_is_present()) return ENODEV;
    const struct usbdevfs_urb *urb = (struct usbdevfs_urb *)argument->data;
    const size_t size = (size_t)urb->buffer_length;
    const size_t setup_size = urb->type == USBDEVFS_URB_TYPE_CONTROL ? USB_SETUP_BYTES : 0;
    if (urb->buffer_length <= 0 || size < setup_size) return EINVAL;
    UMockdevIoctlData *buffer = follow(argument, offsetof(struct usbdevfs_urb, buffer), size);
    if (!buffer) return EFAULT;

    request *added = g_new0(request, 1);
    *added = (request){{.bytes = buffer->data + setup_size, .size = size - setup_size},
                       g_object_ref(client),
                       g_object_ref(argument),
                       buffer};
    if (setup_size) added->transfer.setup = usb_parse_setup(buffer->data);
    else added->transfer.endpoint = urb->endpoint;
    requests = g_list_append(requests, added);
    usb_submit(&added->transfer);
    return 0;
}

static int reap(UMockdevIoctlClient *client) {
    for (GList *link = requests; link; link = link->next) {
        request *each = link->data;
        if (each->client != client || !each->transfer.is_done) continue;
        g_autoptr(UMockdevIoctlData) argument = argument_of(client, sizeof(void *));
        if (!argument) return EFAULT;
        struct usbdevfs_urb *urb = (struct usbdevfs_urb *)each->urb->data;
        urb->status = statuses[each->transfer.result];
        urb->actual_length = (int)each->transfer.moved_count;
        umockdev_ioctl_data_set_ptr(argument, 0, each->urb);
        forget(each);
        return 0;
    }
    return EAGAIN;
}

static int discard(UMockdevIoctlClient *client) {
    const gulong address = *(gulong *)umockdev_ioctl_client_get_arg(client)->data;
    for (GList *link = requests; link; link = link->next) {
        request *each = link->data;
        if (each->client != client || each->urb->client_addr != address) continue;
        usb_cancel(&each->transfer);
        return 0;
    }
    return EINVAL;
}

static int serve(UMockdevIoctlClient *client) {
    switch (umockdev_ioctl_client_get_request(client)) {
    case USBDEVFS_GET_CAPABILITIES: return tell_capabilities(client);
    case USBDEVFS_GETDRIVER:
    case USBDEVFS_IOCTL: return ENODATA; /* no kernel driver is bound */
    case USBDEVFS_SETCONFIGURATION:
    case USBDEVFS_SETINTERFACE: return 0;
    case USBDEVFS_CLAIMINTERFACE: return change_claim(client, true);
    case USBDEVFS_RELEASEINTERFACE: return change_claim(client, false);
    case USBDEVFS_SUBMITURB: return submit(client);
    case USBDEVFS_REAPURBNDELAY: return reap(client);
    case USBDEVFS_DISCARDURB: return discard(client);
    default: return ENOTTY;
    }
}

static gboolean on_tick(gpointer unused) {
    (void)unused;
    g_mutex_lock(&lock);
    catch_up();
    g_mutex_unlock(&lock);
    return G_SOURCE_CONTINUE;
}

/* The board must run between requests too, and its stack must stay with one thread. */
static void start_ticking(void) {
    static GSource *ticks;
    if (ticks) return;
    ticks = g_timeout_source_new(TICK_MS);
    g_source_set_callback(ticks, on_tick, NULL, NULL);
    g_source_attach(ticks, g_main_context_get_thread_default());
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer unused) {
    (void)handler;
    (void)unused;
    start_ticking();
    g_mutex_lock(&lock);
    catch_up();
    const int error = serve(client);
    g_mutex_unlock(&lock);
    umockdev_ioctl_client_complete(client, error ? -1 : 0, error);
    return TRUE;
}

UMockdevIoctlBase *usbfs_new(void) {
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new();
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), NULL);
    origin_us = g_get_monotonic_time();
    return handler;
}

void usbfs_stop(void) {
    g_mutex_lock(&lock);
    for (unsigned i = 0; i < MAX_CHANNELS; i++) {
        if (claimants[i]) release(i);
    }
    stopped = true;
    g_mutex_unlock(&lock);
}
