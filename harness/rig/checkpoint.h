/* Puts a rig back as it was, far faster than building one. Cells and chips keep all their state in its blocks. */
#ifndef GR_RIG_CHECKPOINT_H
#define GR_RIG_CHECKPOINT_H

#include "rig/rig.h"

typedef struct gr_checkpoint gr_checkpoint;

/* The rig owns it. NULL if the rig has firmware, violations, real wires or an observer, which cannot be put back. */
gr_checkpoint *gr_checkpoint_take(gr_rig *rig);

/* Frees the firmware, and every part, fault and checkpoint that came later. Later subscriptions end. */
void gr_checkpoint_restore(const gr_checkpoint *checkpoint);

#endif
