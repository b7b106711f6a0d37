/* The host has one address space, so program memory is ordinary memory. */
#ifndef GAUGERIG_ARDUINO_AVR_PGMSPACE_H
#define GAUGERIG_ARDUINO_AVR_PGMSPACE_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

/* The AVR needs no alignment, so these copy. */
#define GR_PGM_READER(name, type)                                                                                      \
    static inline type name(const void *address) {                                                                     \
        type value;                                                                                                    \
        memcpy(&value, address, sizeof value);                                                                         \
        return value;                                                                                                  \
    }

GR_PGM_READER(gr_pgm_byte, uint8_t)
GR_PGM_READER(gr_pgm_word, uint16_t)
GR_PGM_READER(gr_pgm_dword, uint32_t)
GR_PGM_READER(gr_pgm_float, float)
GR_PGM_READER(gr_pgm_pointer, void *)

#ifdef __cplusplus
extern "C++" {
/* A pointer is one word on the AVR, and sketches read tables of strings that way. */
template <typename Target> uintptr_t gr_pgm_word(Target *const *address) {
    return reinterpret_cast<uintptr_t>(*address);
}
}
#endif

#define pgm_read_byte(address) gr_pgm_byte((const void *)(address))
#define pgm_read_word(address) gr_pgm_word(address)
#define pgm_read_dword(address) gr_pgm_dword((const void *)(address))
#define pgm_read_float(address) gr_pgm_float((const void *)(address))
#define pgm_read_ptr(address) gr_pgm_pointer((const void *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float

#define memcmp_P memcmp
#define memcpy_P memcpy
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strstr_P strstr
#define vsnprintf_P vsnprintf

#endif
