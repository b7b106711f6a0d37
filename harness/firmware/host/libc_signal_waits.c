/* Stand-ins for the calls that only a signal ends, in firmware that handles none. */
#include <errno.h>

#include "firmware/guard.h"
#include "firmware/host/imports.h"

static int refuse(const char *call) {
    gr_firmware *firmware = gr_running_firmware;
    if (firmware) gr_guard_fail(firmware, "blocked for ever in %s(); to wait for an interrupt, call gr_sleep_us", call);
    errno = EINTR;
    return -1;
}

static int refuse_pause(void) { return refuse("pause"); }

static int refuse_sigsuspend(void) { return refuse("sigsuspend"); }

const gr_stand_in gr_libc_signal_waits[] = {{"pause", refuse_pause}, {"sigsuspend", refuse_sigsuspend}, {0}};
