/* Turns edges on the wires into bytes on the rig's bus, and its answers into edges. */
#ifndef ADAPTER_FAR_TARGET_H
#define ADAPTER_FAR_TARGET_H

#include <stdbool.h>

void target_init(void);

/* It starts enabled. Either way, it drops the transfer under way and lets go of the wires. */
void target_enable(bool enabled);

#endif
