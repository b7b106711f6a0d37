/* Firmware that `gaugerig cc` built, running in this process. */
#ifndef GR_FIRMWARE_HOST_SHARED_OBJECT_H
#define GR_FIRMWARE_HOST_SHARED_OBJECT_H

#include "firmware/firmware.h"
#include "firmware/host/image.h"

/* NULL if the file will not load. */
gr_machine *gr_shared_object_new(const char *path, gr_text *error);

/* NULL while its constructors still run, and for other kinds of firmware. */
const gr_image *gr_shared_object_image(const gr_firmware *firmware);

#endif
