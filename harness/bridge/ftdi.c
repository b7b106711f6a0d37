#include "bridge/ftdi.h"

#include <errno.h>
#include <ftdi.h>
#include <libusb.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/real_time.h"
#include "bridge/interruption.h"

#define VENDOR 0x0403
#define FT2232H 0x6010
#define FT232H 0x6014
#define BAD_OPCODE 0xAB
#define BAD_OPCODE_REPLY 0xFA

/* A USB time-out loses bytes, so it must never be how a wait ends. */
#define USB_PATIENCE_MS 1000
#define LONGEST_WAIT_NS (60 * GR_S)

#define TIMED_OPCODES 8000
#define TIMING_TRIES 5

gr_ns gr_wall_ns(void) { return gr_real_ns(CLOCK_BOOTTIME); }

void gr_wall_sleep(gr_ns length_ns) {
    struct timespec left = {(time_t)(length_ns / GR_S), (long)(length_ns % GR_S)};
    do gr_interruption_check();
    while (clock_nanosleep(CLOCK_BOOTTIME, 0, &left, &left) == EINTR);
}

void gr_ftdi_close(gr_ftdi *ftdi) {
    if (!ftdi->context) return;
    ftdi_set_bitmode(ftdi->context, 0, BITMODE_RESET);
    ftdi_tcioflush(ftdi->context);
    ftdi_usb_close(ftdi->context);
    ftdi_free(ftdi->context);
    ftdi->context = NULL;
    gr_interruption_forget(ftdi);
}

void gr_ftdi_fail(gr_ftdi *ftdi, const char *format, ...) {
    va_list arguments;
    if (ftdi->failure.length) return;
    va_start(arguments, format);
    vsnprintf(ftdi->failure.chars, sizeof ftdi->failure.chars, format, arguments);
    va_end(arguments);
    ftdi->failure.length = strlen(ftdi->failure.chars);
    gr_ftdi_close(ftdi);
}

static bool check(gr_ftdi *ftdi, int result) {
    if (result < 0)
        gr_ftdi_fail(ftdi, "the adapter stopped answering; was it unplugged? (%s)",
                     ftdi_get_error_string(ftdi->context));
    return result >= 0;
}

void gr_ftdi_write(gr_ftdi *ftdi, const uint8_t *bytes, size_t count) {
    if (ftdi->context) check(ftdi, ftdi_write_data(ftdi->context, bytes, (int)count));
}

size_t gr_ftdi_read_some(gr_ftdi *ftdi, uint8_t *bytes, size_t count, gr_ns patience_ns) {
    gr_interruption_check();
    if (!ftdi->context) return 0;
    ftdi->context->usb_read_timeout = (int)(gr_ns_min(patience_ns, LONGEST_WAIT_NS) / GR_MS) + USB_PATIENCE_MS;
    const int result = ftdi_read_data(ftdi->context, bytes, (int)count);
    return check(ftdi, result) ? (size_t)result : 0;
}

bool gr_ftdi_read_all(gr_ftdi *ftdi, uint8_t *bytes, size_t count, gr_ns patience_ns) {
    const gr_ns start_ns = gr_wall_ns();
    size_t done = 0;
    /* The last read begins after the deadline, so that a host which was held up blames nobody else. */
    for (bool late = false; done < count && ftdi->context && !late;) {
        late = gr_wall_ns() - start_ns > patience_ns;
        const size_t added = gr_ftdi_read_some(ftdi, bytes + done, count - done, 0);
        done += added;
        late &= added == 0;
    }
    return done == count;
}

uint8_t gr_ftdi_pins(gr_ftdi *ftdi) {
    unsigned char pins = 0xFF;
    if (ftdi->context) check(ftdi, ftdi_read_pins(ftdi->context, &pins));
    return pins;
}

void gr_ftdi_restart(gr_ftdi *ftdi) {
    /* 30 MHz / (1 + 14) gives the delay clock. The bad opcode's echo shows that both sides are in step. */
    const uint8_t commands[] = {SET_BITS_LOW,
                                0,
                                0,
                                SET_BITS_HIGH,
                                0,
                                ftdi->acbus_low,
                                DIS_DIV_5,
                                DIS_ADAPTIVE,
                                DIS_3_PHASE,
                                TCK_DIVISOR,
                                14,
                                0,
                                BAD_OPCODE,
                                SEND_IMMEDIATE};
    uint8_t echo[2] = {0};
    if (!ftdi->context || !check(ftdi, ftdi_set_bitmode(ftdi->context, 0, BITMODE_RESET)) ||
        !check(ftdi, ftdi_tcioflush(ftdi->context)) || !check(ftdi, ftdi_set_bitmode(ftdi->context, 0, BITMODE_MPSSE)))
        return;
    gr_ftdi_write(ftdi, commands, sizeof commands);
    if (!gr_ftdi_read_all(ftdi, echo, sizeof echo, GR_S) || echo[0] != BAD_OPCODE_REPLY || echo[1] != BAD_OPCODE)
        gr_ftdi_fail(ftdi, "the adapter takes commands but gives no reply; plug it in again");
}

static gr_ns time_opcodes(gr_ftdi *ftdi, size_t count) {
    static uint8_t commands[3 * TIMED_OPCODES + 2];
    for (size_t i = 0; i < 3 * count; i++) commands[i] = i % 3 ? 0 : SET_BITS_LOW;
    commands[3 * count] = GET_BITS_LOW;
    commands[3 * count + 1] = SEND_IMMEDIATE;

    gr_ns shortest_ns = GR_NEVER;
    for (int attempt = 0; attempt < TIMING_TRIES; attempt++) {
        const gr_ns start_ns = gr_wall_ns();
        uint8_t pins = 0;
        gr_ftdi_write(ftdi, commands, 3 * count + 2);
        gr_ftdi_read_all(ftdi, &pins, 1, GR_S);
        shortest_ns = gr_ns_min(shortest_ns, gr_wall_ns() - start_ns);
    }
    return shortest_ns;
}

/* No source gives the time of an opcode, and the spacing of samples depends on it. */
static void measure(gr_ftdi *ftdi) {
    ftdi->round_trip_ns = time_opcodes(ftdi, 0);
    const gr_ns half_ns = time_opcodes(ftdi, TIMED_OPCODES / 2);
    const gr_ns whole_ns = time_opcodes(ftdi, TIMED_OPCODES);
    ftdi->opcode_ns = whole_ns > half_ns ? (whole_ns - half_ns) / (TIMED_OPCODES / 2) : 0;
}

static const char *model_of(libusb_device *device) {
    struct libusb_device_descriptor descriptor;
    if (libusb_get_device_descriptor(device, &descriptor) != 0) return NULL;
    if (descriptor.idProduct == FT232H) return "FT232H";
    return descriptor.idProduct == FT2232H ? "FT2232H" : NULL;
}

static bool read_serial(struct ftdi_context *context, libusb_device *device, char *serial, int size) {
    enum { CANNOT_OPEN = -4 };
    serial[0] = '\0';
    return ftdi_usb_get_strings(context, device, NULL, 0, NULL, 0, serial, size) != CANNOT_OPEN;
}

bool gr_ftdi_list(void (*found)(void *context, const char *model, const char *serial), void *context, gr_text *error) {
    struct ftdi_context *library = ftdi_new();
    struct ftdi_device_list *list = NULL;
    const bool listed = library && ftdi_usb_find_all(library, &list, 0, 0) >= 0;
    if (!listed) gr_text_add(error, "USB is not available on this machine");
    for (const struct ftdi_device_list *entry = list; entry; entry = entry->next) {
        char serial[64];
        if (model_of(entry->dev))
            found(context, model_of(entry->dev),
                  read_serial(library, entry->dev, serial, sizeof serial) ? serial : NULL);
    }
    ftdi_list_free(&list);
    if (library) ftdi_free(library);
    return listed;
}

static const char *open_device(struct ftdi_context *context, libusb_device *device, unsigned channel) {
    enum { CANNOT_OPEN = -4, CANNOT_CLAIM = -5 };
    if (channel > 0 && strcmp(model_of(device), "FT232H") == 0) return "an FT232H has only channel A";
    ftdi_set_interface(context, channel ? INTERFACE_B : INTERFACE_A);
    const int result = ftdi_usb_open_dev(context, device);
    if (result == CANNOT_OPEN)
        return "no permission to open the adapter; install udev/60-gaugerig.rules and plug it in again";
    if (result == CANNOT_CLAIM)
        return "the adapter is in use by another program, or by a kernel driver; close it, or unload ftdi_sio";
    return result < 0 ? ftdi_get_error_string(context) : NULL;
}

static const char *find_and_open(struct ftdi_context *context, const gr_ftdi_setup *setup) {
    struct ftdi_device_list *list = NULL;
    const char *problem = setup->serial ? "no FT232H or FT2232H has that serial number; see `gaugerig bridge list`"
                                        : "no FT232H or FT2232H is plugged in";
    ftdi_usb_find_all(context, &list, 0, 0);
    for (const struct ftdi_device_list *entry = list; entry && problem; entry = entry->next) {
        char serial[64];
        if (!model_of(entry->dev)) continue;
        const bool is_other = setup->serial && read_serial(context, entry->dev, serial, sizeof serial) &&
                              strcmp(serial, setup->serial) != 0;
        if (is_other) continue;
        problem = open_device(context, entry->dev, setup->channel);
        if (!setup->serial) break;
    }
    ftdi_list_free(&list);
    return problem;
}

bool gr_ftdi_open(gr_ftdi *ftdi, const gr_ftdi_setup *setup) {
    struct ftdi_context *context = ftdi_new();
    const char *problem =
        context ? find_and_open(context, setup) : "no FT232H or FT2232H is plugged in: there is no USB";
    *ftdi = (gr_ftdi){.speed_hz = setup->speed_hz, .has_latches = setup->has_latches};
    if (problem) {
        gr_text_add(&ftdi->failure, "%s", problem);
        if (context) ftdi_free(context);
        return false;
    }
    ftdi->context = context;
    gr_interruption_watch(ftdi);
    context->usb_write_timeout = USB_PATIENCE_MS;
    ftdi_write_data_set_chunksize(context, 1 << 16);
    if (check(ftdi, ftdi_set_latency_timer(context, 1))) gr_ftdi_restart(ftdi);
    measure(ftdi);
    return gr_ftdi_works(ftdi);
}
