/* Copies every event of a rig into the spool, from which logs and waveforms are made. */
#ifndef GR_OBSERVERS_RECORDING_RECORDER_H
#define GR_OBSERVERS_RECORDING_RECORDER_H

#include "rig/rig.h"

/* Rigs are recorded in this empty file from now on. Returns 0 or an errno. */
int gr_record_into(int fd);

/* For a new rig. Does nothing unless there is a file to record in. */
void gr_record_rig(gr_rig *rig);

#endif
