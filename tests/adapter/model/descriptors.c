#include "model/descriptors.h"

#include <string.h>

#include "model/channel.h"

enum { STRING_LANGUAGES, STRING_MAKER, STRING_PRODUCT, STRING_SERIAL, STRING_COUNT };
enum { VENDOR_SPECIFIC = 0xFF, BULK = 2, BUS_POWERED = 0x80, US_ENGLISH = 0x0409 };

#define WORD(value) (uint8_t)((value) % 256), (uint8_t)((value) / 256)
#define ADD(to, type, ...) add(to, type, (uint8_t[]){__VA_ARGS__}, sizeof(uint8_t[]){__VA_ARGS__})

static void add(descriptor *to, uint8_t type, const uint8_t *fields, size_t size) {
    to->bytes[to->size++] = (uint8_t)(size + 2);
    to->bytes[to->size++] = type;
    memcpy(to->bytes + to->size, fields, size);
    to->size += size;
}

static void add_device(descriptor *to) {
    const unsigned product = channel_count() == 2 ? 0x6010 : 0x6014, release = channel_count() == 2 ? 0x0700 : 0x0900;
    ADD(to, DESCRIBES_DEVICE, WORD(0x0200), 0, 0, 0, 64, WORD(0x0403), WORD(product), WORD(release), STRING_MAKER,
        STRING_PRODUCT, STRING_SERIAL, 1);
}

static void add_configuration(descriptor *to) {
    ADD(to, DESCRIBES_CONFIGURATION, WORD(0), (uint8_t)channel_count(), 1, 0, BUS_POWERED, 45);
    for (unsigned i = 0; i < channel_count(); i++) {
        ADD(to, DESCRIBES_INTERFACE, (uint8_t)i, 0, 2, VENDOR_SPECIFIC, VENDOR_SPECIFIC, VENDOR_SPECIFIC,
            STRING_PRODUCT);
        ADD(to, DESCRIBES_ENDPOINT, (uint8_t)(USB_IN + 2 * i + 1), BULK, WORD(USB_PACKET_BYTES), 0);
        ADD(to, DESCRIBES_ENDPOINT, (uint8_t)(2 * i + 2), BULK, WORD(USB_PACKET_BYTES), 0);
    }
    to->bytes[2] = (uint8_t)to->size;
}

static void add_text(descriptor *to, unsigned index) {
    const char *const texts[] = {[STRING_MAKER] = "FTDI",
                                 [STRING_PRODUCT] = channel_count() == 2 ? "Dual RS232-HS" : "Single RS232-HS",
                                 [STRING_SERIAL] = "MODEL1"};
    uint8_t utf16[sizeof to->bytes] = {0};
    const size_t length = strlen(texts[index]);
    for (size_t i = 0; i < length; i++) utf16[2 * i] = (uint8_t)texts[index][i];
    add(to, DESCRIBES_STRING, utf16, 2 * length);
}

descriptor descriptor_get(unsigned type, unsigned index) {
    descriptor result = {0};
    if (type == DESCRIBES_DEVICE) add_device(&result);
    else if (type == DESCRIBES_CONFIGURATION) add_configuration(&result);
    else if (type == DESCRIBES_STRING && index == STRING_LANGUAGES) ADD(&result, DESCRIBES_STRING, WORD(US_ENGLISH));
    else if (type == DESCRIBES_STRING && index < STRING_COUNT) add_text(&result, index);
    return result;
}
