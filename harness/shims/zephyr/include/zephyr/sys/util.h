/* Small arithmetic macros. */
#ifndef GAUGERIG_ZEPHYR_SYS_UTIL_H
#define GAUGERIG_ZEPHYR_SYS_UTIL_H

#include <zephyr/sys/util_macro.h>
#include <zephyr/toolchain.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member) ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#define CLAMP(value, low, high) MAX(low, MIN(value, high))
#define IN_RANGE(value, low, high) ((low) <= (value) && (value) <= (high))
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define DIV_ROUND_CLOSEST(n, d) (((n) > 0) == ((d) > 0) ? ((n) + (d) / 2) / (d) : ((n) - (d) / 2) / (d))
#define ROUND_UP(value, step) (DIV_ROUND_UP(value, step) * (step))
#define ROUND_DOWN(value, step) ((value) / (step) * (step))
#define BITS_PER_BYTE 8
#define KHZ(n) ((n)*1000)
#define MHZ(n) ((n)*1000000)

/* The sign is in bit number sign_bit. */
static inline int32_t sign_extend(uint32_t value, uint8_t sign_bit) {
    const uint32_t sign = UINT32_C(1) << sign_bit;
    return (int32_t)((value & (sign - 1)) - (value & sign));
}

#endif
