#include "bridge/interruption.h"

#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

#define GRACE_S 2
#define MOST_ADAPTERS 2

static gr_ftdi *watched[MOST_ADAPTERS];
static volatile sig_atomic_t received;

/* NOLINTBEGIN(bugprone-signal-handler): see on_signal */
void gr_interruption_check(void) {
    const int number = received;
    if (!number) return;
    alarm(0);
    for (size_t i = 0; i < MOST_ADAPTERS; i++) {
        if (watched[i]) gr_ftdi_close(watched[i]);
    }
    signal(number, SIG_DFL);
    if (number == SIGALRM) raise(number);
    fflush(stdout);
    dprintf(STDERR_FILENO, "gaugerig: interrupted; the bridge has released the bus\n");
    _exit(128 + number);
}
/* NOLINTEND(bugprone-signal-handler) */

/* libusb is not safe in a handler. If the grace runs out, the process is in a script's loop and so not in libusb. */
static void on_signal(int number) {
    if (received && number == SIGALRM) gr_interruption_check();
    if (!received) alarm(GRACE_S);
    if (!received) received = number;
}

void gr_interruption_watch(gr_ftdi *ftdi) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGALRM};
    int death_signal = 0;
    watched[watched[0] != NULL] = ftdi;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) signal(numbers[i], on_signal);
    if (prctl(PR_GET_PDEATHSIG, &death_signal) == 0 && death_signal == SIGKILL) prctl(PR_SET_PDEATHSIG, SIGTERM);
}

void gr_interruption_forget(const gr_ftdi *ftdi) {
    for (size_t i = 0; i < MOST_ADAPTERS; i++) {
        if (watched[i] == ftdi) watched[i] = NULL;
    }
}
