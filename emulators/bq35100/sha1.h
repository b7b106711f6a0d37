#ifndef GR_BQ35100_SHA1_H
#define GR_BQ35100_SHA1_H

#include <stddef.h>
#include <stdint.h>

/* SHA-1 (FIPS 180-4) of at most 55 bytes, which is one block. Written here because emulators/ links no library. */
void gr_sha1_short(const uint8_t *message, size_t size, uint8_t digest[20]);

#endif
