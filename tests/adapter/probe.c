/* adapter_probe STEP...: talks to the model through libftdi1 and prints what it sees, for the model's own tests. */
#include <ftdi.h>
#include <libusb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define TIMEOUT_MS 3000

static struct ftdi_context *ports[2], *port;
static unsigned char bytes[8192];

static void print_bytes(int count) {
    for (int i = 0; i < count; i++) printf("%02x", bytes[i]);
    putchar('\n');
}

/* By the serial number, so that it can only ever be the model. */
static void use_port(unsigned index, int product) {
    port = ports[index];
    if (port) return;
    port = ports[index] = ftdi_new();
    ftdi_set_interface(port, index ? INTERFACE_B : INTERFACE_A);
    if (ftdi_usb_open_desc(port, 0x0403, product, NULL, "MODEL1") == 0 && ftdi_set_bitmode(port, 0, BITMODE_MPSSE) == 0)
        return;
    puts(ftdi_get_error_string(port));
    exit(EXIT_FAILURE);
}

static void write_hex(const char *hex) {
    int count = 0, moved_count = 0;
    for (; hex[0] && hex[1] && count < (int)sizeof bytes; hex += 2)
        bytes[count++] = (unsigned char)strtoul((char[]){hex[0], hex[1], 0}, NULL, 16);
    const int error =
        libusb_bulk_transfer(port->usb_dev, (unsigned char)port->in_ep, bytes, count, &moved_count, TIMEOUT_MS);
    if (error) printf("write failed with %d after %d bytes\n", error, moved_count);
}

static void read_packets(void) {
    int count = 0;
    const int error =
        libusb_bulk_transfer(port->usb_dev, (unsigned char)port->out_ep, bytes, sizeof bytes, &count, TIMEOUT_MS);
    if (error) printf("read failed with %d\n", error);
    else print_bytes(count);
}

static void read_payload(int count) { print_bytes(ftdi_transfer_data_done(ftdi_read_data_submit(port, bytes, count))); }

static void sleep_us(long us) {
    clock_nanosleep(CLOCK_BOOTTIME, 0, &(struct timespec){us / 1000000, us % 1000000 * 1000}, NULL);
}

static long long lap_us(void) {
    static struct timespec last;
    const struct timespec before = last;
    clock_gettime(CLOCK_BOOTTIME, &last);
    return ((last.tv_sec - before.tv_sec) * 1000000000LL + last.tv_nsec - before.tv_nsec) / 1000;
}

static void take_step(const char *name, const char *value) {
    const int number = (int)strtol(value, NULL, 10);
    if (strcmp(name, "open") == 0) use_port(*value == 'B', *value ? 0x6010 : 0x6014);
    else if (strcmp(name, "write") == 0) write_hex(value);
    else if (strcmp(name, "packets") == 0) read_packets();
    else if (strcmp(name, "read") == 0) read_payload(number);
    else if (strcmp(name, "pins") == 0) print_bytes(ftdi_read_pins(port, bytes) == 0);
    else if (strcmp(name, "mode") == 0) ftdi_set_bitmode(port, 0, (unsigned char)number);
    else if (strcmp(name, "flush") == 0) ftdi_tcioflush(port);
    else if (strcmp(name, "sleep_us") == 0) sleep_us(number);
    else if (strcmp(name, "mark") == 0) lap_us();
    else if (strcmp(name, "lap") == 0) printf("%lld us\n", lap_us());
    else abort();
}

int main(int count, char **words) {
    for (int i = 1; i < count; i++) {
        char *value = words[i];
        const char *name = strsep(&value, "=");
        take_step(name, value ? value : "");
    }
    ftdi_free(ports[0]);
    ftdi_free(ports[1]);
    return EXIT_SUCCESS;
}
