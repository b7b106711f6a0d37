/* Steps through text that firmware or a user wrote, which need not be valid UTF-8. */
#ifndef GR_OBSERVERS_CHARACTERS_H
#define GR_OBSERVERS_CHARACTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct gr_character {
    uint32_t code;
    size_t size_bytes;
    bool is_stray; /* a byte that is no part of valid UTF-8; the code is that byte */
} gr_character;

/* The text must have at least one byte. */
gr_character gr_first_character(const char *text, size_t length);

/* C0 but for the tab, DEL, and C1. These would break a line, or steer the reader's terminal. */
static inline bool gr_is_control(gr_character character) {
    return (character.code < ' ' && character.code != '\t') || (character.code >= 0x7F && character.code <= 0x9F);
}

#endif
