/* far=board: boots and resets a firmware file, and runs it on a stack of its own. */
#ifndef ADAPTER_FAR_BOARD_H
#define ADAPTER_FAR_BOARD_H

#include "sim/clock.h"

void board_init(void);

/* True on the board's stack, which is the only place for the calls below. */
bool board_is_running(void);

/* Returns at wake_ns, or sooner if a transfer ends or an interrupt becomes pending. */
void board_wait(gr_ns wake_ns);

gr_ns board_uptime_ns(void);
void board_reboot(void);

#endif
