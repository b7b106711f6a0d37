/* Events as lines that people read. */
#ifndef GR_OBSERVERS_EVENT_LINE_H
#define GR_OBSERVERS_EVENT_LINE_H

#include "base/trace.h"

void gr_format_event(gr_text *text, const gr_trace_entry *event);

#endif
