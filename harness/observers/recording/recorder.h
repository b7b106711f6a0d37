/* Copies all that happens on a rig into the spool. A rig that nobody records has NULL for a recorder. */
#ifndef GR_OBSERVERS_RECORDING_RECORDER_H
#define GR_OBSERVERS_RECORDING_RECORDER_H

#include "base/trace.h"
#include "observers/recording/entry.h"

struct gr_rig;
struct gr_violation;

/* Rigs that are made from now on are recorded in this empty file. Returns 0 or an errno. */
int gr_record_into(int fd);

/* These do nothing for a rig that is not recorded. */
void gr_record_rig(struct gr_rig *rig);
void gr_record_rig_end(struct gr_rig *rig);
void gr_record_cell(struct gr_rig *rig, gr_cell *cell);
void gr_record_chip(struct gr_rig *rig, const gr_device *device);
void gr_record_violation(struct gr_rig *rig, const struct gr_violation *violation);

/* These are on hot paths, so the caller checks that there is a recorder. */
void gr_record_begin(gr_recorder *recorder);
void gr_record_address(gr_recorder *recorder, uint8_t address_byte, bool ack, uint32_t speed_hz);
void gr_record_step(gr_recorder *recorder, gr_step_kind kind, uint8_t byte, bool ack);
void gr_record_rewrite(gr_recorder *recorder, const uint8_t *reply, size_t count);
void gr_record_end(gr_recorder *recorder);
void gr_record_recovery(gr_recorder *recorder, gr_ns bit_ns);
void gr_record_holds(gr_recorder *recorder);
void gr_record_mmio(gr_recorder *recorder, const gr_mmio_access *access);
void gr_record_text(gr_recorder *recorder, gr_event_kind kind, const char *text, size_t length);

#endif
