/* Puts a rig back as it was, far faster than another could be built. Cells and chips keep all their state in its
 * blocks. */
#ifndef GR_RIG_CHECKPOINT_H
#define GR_RIG_CHECKPOINT_H

#include "rig/rig.h"

typedef struct gr_checkpoint gr_checkpoint;

/* NULL if the rig has firmware, violations, real wires or a recorder, none of which can be put back. The rig owns it.
 */
gr_checkpoint *gr_checkpoint_take(gr_rig *rig);

/* Frees the firmware, and every part, fault and checkpoint that came later. */
void gr_checkpoint_restore(const gr_checkpoint *checkpoint);

#endif
