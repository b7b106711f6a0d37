/* libusb's calls for finding, describing and opening a device. */
#include <libusb.h>
#include <stdlib.h>
#include <string.h>

#include "model/channel.h"
#include "model/descriptors.h"
#include "model/model.h"
#include "preload/host_clock.h"
#include "start.h"

struct libusb_context {
    char unused;
};

struct libusb_device {
    libusb_device_handle *claimants[MAX_CHANNELS];
};

struct libusb_device_handle {
    unsigned channel_index; /* the last that it claimed */
};

static libusb_device adapter;

int libusb_init(libusb_context **ctx) {
    static libusb_context context;
    model_start();
    host_clock_take_over();
    if (ctx) *ctx = &context;
    return 0;
}

void libusb_exit(libusb_context *ctx) { (void)ctx; }

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list) {
    (void)ctx;
    *list = gr_allocate(sizeof(libusb_device *[2]));
    if (usb_is_present()) **list = &adapter;
    return usb_is_present();
}

void libusb_free_device_list(libusb_device **list, int unref_devices) {
    (void)unref_devices;
    free(list);
}

libusb_device *libusb_ref_device(libusb_device *dev) { return dev; }

void libusb_unref_device(libusb_device *dev) { (void)dev; }

uint8_t libusb_get_bus_number(libusb_device *dev) {
    (void)dev;
    return USB_BUS_NUMBER;
}

uint8_t libusb_get_device_address(libusb_device *dev) {
    (void)dev;
    return USB_DEVICE_NUMBER;
}

int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc) {
    (void)dev;
    const descriptor device = descriptor_get(DESCRIBES_DEVICE, 0);
    memcpy(desc, device.bytes, sizeof *desc);
    uint16_t *const words[] = {&desc->bcdUSB, &desc->idVendor, &desc->idProduct, &desc->bcdDevice};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) *words[i] = libusb_le16_to_cpu(*words[i]);
    return 0;
}

/* Only what libftdi1 looks at: the configuration's number, and the packet size of an interface's first endpoint. */
int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index, struct libusb_config_descriptor **config) {
    static const struct libusb_endpoint_descriptor endpoint = {.wMaxPacketSize = USB_PACKET_BYTES};
    static const struct libusb_interface_descriptor setting = {.bNumEndpoints = 1, .endpoint = &endpoint};
    static const struct libusb_interface interfaces[MAX_CHANNELS] = {{&setting, 1}, {&setting, 1}};
    (void)dev;
    if (config_index != 0) return LIBUSB_ERROR_NOT_FOUND;
    *config = gr_allocate(sizeof **config);
    **config = (struct libusb_config_descriptor){
        .bNumInterfaces = (uint8_t)channel_count(), .bConfigurationValue = 1, .interface = interfaces};
    return 0;
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config) { free(config); }

static int presence(void) { return usb_is_present() ? 0 : LIBUSB_ERROR_NO_DEVICE; }

int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle, uint8_t desc_index, unsigned char *data,
                                       int length) {
    (void)dev_handle;
    const descriptor text = descriptor_get(DESCRIBES_STRING, desc_index);
    if (!usb_is_present()) return LIBUSB_ERROR_NO_DEVICE;
    if (desc_index == 0 || text.size == 0 || length < 1) return LIBUSB_ERROR_INVALID_PARAM;
    int count = 0;
    for (size_t i = 2; i < text.size && count < length - 1; i += 2) data[count++] = text.bytes[i];
    data[count] = 0;
    return count;
}

int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle) {
    (void)dev;
    if (settings.fail == FAIL_PERMISSION) return LIBUSB_ERROR_ACCESS;
    if (usb_is_present()) *dev_handle = gr_allocate(sizeof **dev_handle);
    return presence();
}

void libusb_close(libusb_device_handle *dev_handle) {
    if (!dev_handle) return;
    model_report(dev_handle->channel_index);
    for (int i = 0; i < MAX_CHANNELS; i++) libusb_release_interface(dev_handle, i);
    free(dev_handle);
}

int libusb_get_configuration(libusb_device_handle *dev, int *config) {
    (void)dev;
    *config = 1;
    return presence();
}

int libusb_set_configuration(libusb_device_handle *dev_handle, int configuration) {
    (void)dev_handle;
    return configuration == 1 ? presence() : LIBUSB_ERROR_NOT_FOUND;
}

int libusb_set_auto_detach_kernel_driver(libusb_device_handle *dev_handle, int enable) {
    (void)dev_handle;
    (void)enable;
    return 0;
}

int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number) {
    (void)dev_handle;
    (void)interface_number;
    return settings.fail == FAIL_BUSY ? LIBUSB_ERROR_BUSY : presence();
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number) {
    if ((unsigned)interface_number >= channel_count()) return LIBUSB_ERROR_NOT_FOUND;
    libusb_device_handle **claimant = &adapter.claimants[interface_number];
    if (settings.fail == FAIL_BUSY || (*claimant && *claimant != dev_handle)) return LIBUSB_ERROR_BUSY;
    *claimant = dev_handle;
    dev_handle->channel_index = (unsigned)interface_number;
    return presence();
}

int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number) {
    if ((unsigned)interface_number >= channel_count() || adapter.claimants[interface_number] != dev_handle)
        return LIBUSB_ERROR_NOT_FOUND;
    adapter.claimants[interface_number] = NULL;
    return presence();
}
