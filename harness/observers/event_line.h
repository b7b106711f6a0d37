/* Events as lines that people read. */
#ifndef GR_OBSERVERS_EVENT_LINE_H
#define GR_OBSERVERS_EVENT_LINE_H

#include "base/trace.h"

void gr_format_event(gr_text *text, const gr_event *event);

/* "rsoc (0x0D)", or "0x3F" for a code that the chip does not have. */
void gr_format_register(gr_text *text, const gr_chip *chip, int32_t code);

#endif
