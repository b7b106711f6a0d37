/* Appends entries to a file through a shared mapping, so that they outlive a process that is killed. */
#ifndef GR_OBSERVERS_RECORDING_SPOOL_H
#define GR_OBSERVERS_RECORDING_SPOOL_H

#include "observers/recording/entry.h"

/* This process, or a fork of it, now writes to this empty file. Returns 0 or an errno. */
int gr_spool_open(int fd);
void gr_spool_close(void);
bool gr_spool_is_open(void);

void gr_spool_add(unsigned rig, gr_ns time_ns, gr_entry_kind kind, const void *payload, size_t size_bytes);

#endif
