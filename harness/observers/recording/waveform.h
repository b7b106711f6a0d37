/* Draws a rig: the bus's bytes as edges, among the changes of its pins and cells. */
#ifndef GR_OBSERVERS_RECORDING_WAVEFORM_H
#define GR_OBSERVERS_RECORDING_WAVEFORM_H

#include "observers/recording/cursor.h"
#include "observers/recording/vcd.h"

void gr_waveform_add_rig(gr_vcd *vcd, const gr_span *span);

#endif
