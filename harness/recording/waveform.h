/* Draws a rig: the bus's bytes as edges, among the changes of its pins and cells. */
#ifndef GR_RECORDING_WAVEFORM_H
#define GR_RECORDING_WAVEFORM_H

#include "recording/cursor.h"
#include "recording/vcd.h"

void gr_waveform_add_rig(gr_vcd *vcd, const gr_span *span);

#endif
