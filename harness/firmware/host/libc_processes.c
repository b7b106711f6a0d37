/* Stand-ins that refuse to copy, replace or end the process that the firmware shares with the rig. */
#include <errno.h>
#include <string.h>

#include "firmware/guard.h"
#include "firmware/host/imports.h"

/* clang-format off */
#define REFUSED_CALLS(X) \
    X(fork) X(vfork) X(_Fork) X(forkpty) X(daemon) X(clone) X(system) X(popen) X(posix_spawn) X(posix_spawnp) \
    X(execl) X(execle) X(execlp) X(execv) X(execve) X(execveat) X(execvp) X(execvpe) X(fexecve)
/* clang-format on */

/* A destructor may run while no firmware does. */
static long refuse(const char *call, long failure) {
    gr_firmware *firmware = gr_running_firmware;
    if (firmware) gr_guard_fail(firmware, "called %s(), but firmware may not start a process or a program", call);
    errno = ENOSYS;
    return failure;
}

#define DEFINE(call)                                                                                                   \
    static long refuse_##call(void) { return refuse(#call, strcmp(#call, "popen") == 0 ? 0 : -1); }
REFUSED_CALLS(DEFINE)

/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
void __wrap_exit(int status);

#define LIST(call) {#call, refuse_##call},
const gr_stand_in gr_libc_processes[] = {REFUSED_CALLS(LIST){"quick_exit", __wrap_exit}, {0}};
