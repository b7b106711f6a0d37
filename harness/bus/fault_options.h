/* The settings of a fault as users give them, in Lua or in C. docs/reference/faults.md says what they mean. */
#ifndef GR_BUS_FAULT_OPTIONS_H
#define GR_BUS_FAULT_OPTIONS_H

#include "base/settings.h"
#include "bus/fault.h"

/* All but the kind, the chip and the register, which are names that the caller looks up. */
extern const gr_option_table gr_fault_option_table;

/* spec has those three. is_for_ever stands for times=forever. False, with the reason, if the settings do not suit. */
bool gr_fault_spec_apply(gr_fault_spec *spec, const gr_setting *settings, bool is_for_ever, gr_text *error);

#endif
