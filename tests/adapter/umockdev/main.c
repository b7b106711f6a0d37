/* umockdev_adapter PROGRAM ARG...: runs a program with the model below its libusb, and exits with its status. */
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "model/descriptors.h"
#include "model/model.h"
#include "start.h"
#include "umockdev/usbfs.h"

enum { STATUS_USAGE = 2, STATUS_CANNOT_RUN = 127, STATUS_SIGNALLED = 128 };

static volatile pid_t child;

static void append_hex(GString *text, descriptor bytes) {
    for (size_t i = 0; i < bytes.size; i++) g_string_append_printf(text, "%02X", bytes.bytes[i]);
}

static void plug_in(UMockdevTestbed *testbed) {
    g_autofree char *node = g_strdup_printf("/dev/bus/usb/%03d/%03d", USB_BUS_NUMBER, USB_DEVICE_NUMBER);
    g_autoptr(GString) record = g_string_new(NULL);
    g_string_append_printf(record, "P: /devices/usb%d/%d-1\nN: %s\n", USB_BUS_NUMBER, USB_BUS_NUMBER,
                           node + strlen("/dev/"));
    g_string_append_printf(record, "E: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=%s\n", node);
    g_string_append_printf(record, "A: busnum=%d\\n\nA: devnum=%d\\n\n", USB_BUS_NUMBER, USB_DEVICE_NUMBER);
    g_string_append(record, "A: speed=480\\n\nA: bConfigurationValue=1\\n\nH: descriptors=");
    append_hex(record, descriptor_get(DESCRIBES_DEVICE, 0));
    append_hex(record, descriptor_get(DESCRIBES_CONFIGURATION, 0));
    g_string_append_c(record, '\n');

    GError *error = NULL;
    g_autoptr(UMockdevIoctlBase) handler = usbfs_new();
    if (!umockdev_testbed_add_from_string(testbed, record->str, &error) ||
        !umockdev_testbed_attach_ioctl(testbed, node, handler, &error))
        model_abort("umockdev: %s", error->message);
}

static void pass_on(int number) {
    if (child > 0) kill(child, number);
}

static void pass_signals_on(void) {
    const int numbers[] = {SIGHUP, SIGINT, SIGTERM, (int)settings.signal};
    const struct sigaction action = {.sa_handler = pass_on, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < G_N_ELEMENTS(numbers) && numbers[i]; i++) sigaction(numbers[i], &action, NULL);
}

static int run(char **words) {
    const char *given = g_getenv("LD_PRELOAD");
    g_autofree char *preload = g_strjoin(":", "libumockdev-preload.so.0", given, NULL);
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LD_PRELOAD", preload, TRUE);
    pid_t started = 0;
    const int error = posix_spawnp(&started, words[0], NULL, NULL, words, environment);
    if (error) {
        fprintf(stderr, "umockdev_adapter: cannot run %s: %s\n", words[0], strerror(error));
        return STATUS_CANNOT_RUN;
    }
    child = started;
    int status = 0;
    if (waitpid(child, &status, 0) < 0) model_abort("cannot wait for %s: %m", words[0]);
    child = 0;
    return WIFSIGNALED(status) ? STATUS_SIGNALLED + WTERMSIG(status) : WEXITSTATUS(status);
}

int main(int count, char **words) {
    if (count < 2) {
        fputs("Usage: umockdev_adapter PROGRAM ARG...\n", stderr);
        return STATUS_USAGE;
    }
    model_start();
    if (settings.lazy || settings.fail == FAIL_PERMISSION)
        model_abort("lazy=1 and fail=permission do not work through umockdev");

    UMockdevTestbed *testbed = umockdev_testbed_new();
    if (settings.fail != FAIL_ABSENT) plug_in(testbed);
    pass_signals_on();
    const int status = run(words + 1);
    usbfs_stop();
    g_object_unref(testbed);
    /* Not exit: umockdev leaks, and a sanitized build would replace the program's status for it. */
    _exit(status);
}
