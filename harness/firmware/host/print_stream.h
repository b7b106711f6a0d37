/* The stream that stands in for a firmware's stdout and stderr. */
#ifndef GR_FIRMWARE_HOST_PRINT_STREAM_H
#define GR_FIRMWARE_HOST_PRINT_STREAM_H

#include "firmware/firmware.h"

/* Sets firmware->stream. False, with errno set, if there is none to be had. */
bool gr_print_stream_open(gr_firmware *firmware);
void gr_print_stream_release(const gr_firmware *firmware);

/* Counts what the firmware prints, and stops it if there is no end to that. */
void gr_print_limit(gr_firmware *firmware, size_t count);

/* Flushes the stream, and takes from it any buffer that the firmware gave it. */
void gr_print_stream_unbuffer(const gr_firmware *firmware);

#endif
