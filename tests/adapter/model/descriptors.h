/* What the adapter says that it is. */
#ifndef ADAPTER_MODEL_DESCRIPTORS_H
#define ADAPTER_MODEL_DESCRIPTORS_H

#include <stddef.h>
#include <stdint.h>

enum { DESCRIBES_DEVICE = 1, DESCRIBES_CONFIGURATION, DESCRIBES_STRING, DESCRIBES_INTERFACE, DESCRIBES_ENDPOINT };
enum { USB_BUS_NUMBER = 1, USB_DEVICE_NUMBER = 2 };

typedef struct {
    uint8_t bytes[64];
    size_t size; /* 0 if there is no such descriptor */
} descriptor;

descriptor descriptor_get(unsigned type, unsigned index);

#endif
