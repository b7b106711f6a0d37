/* Little-endian and big-endian values. */
#ifndef GAUGERIG_ZEPHYR_SYS_BYTEORDER_H
#define GAUGERIG_ZEPHYR_SYS_BYTEORDER_H

#include <zephyr/sys/util.h>

#define BSWAP_16(value) __builtin_bswap16(value)
#define BSWAP_32(value) __builtin_bswap32(value)
#define BSWAP_64(value) __builtin_bswap64(value)

BUILD_ASSERT(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the Zephyr shim needs a little-endian host");
#define sys_le16_to_cpu(value) (value)
#define sys_cpu_to_le16(value) (value)
#define sys_be16_to_cpu(value) BSWAP_16(value)
#define sys_cpu_to_be16(value) BSWAP_16(value)
#define sys_le32_to_cpu(value) (value)
#define sys_cpu_to_le32(value) (value)
#define sys_be32_to_cpu(value) BSWAP_32(value)
#define sys_cpu_to_be32(value) BSWAP_32(value)
#define sys_le64_to_cpu(value) (value)
#define sys_cpu_to_le64(value) (value)
#define sys_be64_to_cpu(value) BSWAP_64(value)
#define sys_cpu_to_be64(value) BSWAP_64(value)

static inline uint64_t gr_zephyr_get(const uint8_t *bytes, unsigned count, bool big_endian) {
    uint64_t value = 0;
    for (unsigned i = 0; i < count; i++) value = value << 8 | bytes[big_endian ? i : count - 1 - i];
    return value;
}

static inline void gr_zephyr_put(uint64_t value, uint8_t *bytes, unsigned count, bool big_endian) {
    for (unsigned i = 0; i < count; i++) bytes[big_endian ? count - 1 - i : i] = (uint8_t)(value >> 8 * i);
}

static inline uint16_t sys_get_le16(const uint8_t *bytes) { return (uint16_t)gr_zephyr_get(bytes, 2, false); }
static inline void sys_put_le16(uint16_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 2, false); }
static inline uint16_t sys_get_be16(const uint8_t *bytes) { return (uint16_t)gr_zephyr_get(bytes, 2, true); }
static inline void sys_put_be16(uint16_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 2, true); }
static inline uint32_t sys_get_le24(const uint8_t *bytes) { return (uint32_t)gr_zephyr_get(bytes, 3, false); }
static inline void sys_put_le24(uint32_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 3, false); }
static inline uint32_t sys_get_be24(const uint8_t *bytes) { return (uint32_t)gr_zephyr_get(bytes, 3, true); }
static inline void sys_put_be24(uint32_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 3, true); }
static inline uint32_t sys_get_le32(const uint8_t *bytes) { return (uint32_t)gr_zephyr_get(bytes, 4, false); }
static inline void sys_put_le32(uint32_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 4, false); }
static inline uint32_t sys_get_be32(const uint8_t *bytes) { return (uint32_t)gr_zephyr_get(bytes, 4, true); }
static inline void sys_put_be32(uint32_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 4, true); }
static inline uint64_t sys_get_le64(const uint8_t *bytes) { return (uint64_t)gr_zephyr_get(bytes, 8, false); }
static inline void sys_put_le64(uint64_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 8, false); }
static inline uint64_t sys_get_be64(const uint8_t *bytes) { return (uint64_t)gr_zephyr_get(bytes, 8, true); }
static inline void sys_put_be64(uint64_t value, uint8_t *bytes) { gr_zephyr_put(value, bytes, 8, true); }

#endif
