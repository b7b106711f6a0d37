#include "sim/flash.h"

#include "sim/maths.h"

#define EXPONENT_BIAS 128
#define MANTISSA_ONE 16777216.0
#define SIGN_BIT 0x800000U

static double decode_float(uint32_t raw) {
    const int exponent = (int)(raw >> 24);
    if (exponent == 0) return 0;
    double value = ((raw & 0xFFFFFFU) | SIGN_BIT) / MANTISSA_ONE;
    for (int e = exponent; e > EXPONENT_BIAS; e--) value *= 2;
    for (int e = exponent; e < EXPONENT_BIAS; e++) value /= 2;
    return raw & SIGN_BIT ? -value : value;
}

static uint32_t encode_float(double value) {
    double mantissa = gr_abs(value);
    uint32_t exponent = EXPONENT_BIAS;
    for (; mantissa >= 1 && exponent < 255; exponent++) mantissa /= 2;
    for (; mantissa < 0.5 && exponent > 0; exponent--) mantissa *= 2;
    if (exponent == 0) return 0;
    const uint32_t bits = (uint32_t)gr_min(mantissa * MANTISSA_ONE, MANTISSA_ONE - 1);
    return exponent << 24 | (bits & ~SIGN_BIT) | (value < 0 ? SIGN_BIT : 0);
}

const gr_flash_field *gr_flash_find(const gr_flash_type *type, int32_t address) {
    for (size_t i = 0; type && i < type->field_count; i++) {
        if (type->fields[i].address == address) return &type->fields[i];
    }
    return NULL;
}

static double value_count(size_t size_bytes) { return (double)(UINT64_C(1) << 8 * size_bytes); }

double gr_flash_decode(gr_flash_kind kind, const uint8_t *bytes, size_t size_bytes) {
    if (kind == GR_FLASH_TEXT) return 0;
    uint32_t raw = 0;
    for (size_t i = 0; i < size_bytes; i++) raw = raw << 8 | bytes[i];
    if (kind == GR_FLASH_TI_FLOAT) return decode_float(raw);
    return kind == GR_FLASH_SIGNED && (bytes[0] & 0x80) ? raw - value_count(size_bytes) : raw;
}

void gr_flash_encode(gr_flash_kind kind, uint8_t *bytes, size_t size_bytes, double value) {
    if (kind == GR_FLASH_TEXT) return;
    uint32_t raw = 0;
    if (kind == GR_FLASH_TI_FLOAT) {
        raw = encode_float(value);
    } else {
        const double lowest = kind == GR_FLASH_SIGNED ? -value_count(size_bytes) / 2 : 0;
        value = gr_clamp(value, lowest, lowest + value_count(size_bytes) - 1);
        raw = (uint32_t)(int64_t)(value < 0 ? value - 0.5 : value + 0.5);
    }
    for (size_t i = size_bytes; i-- > 0; raw >>= 8) bytes[i] = (uint8_t)raw;
}
