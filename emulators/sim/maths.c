#include "sim/maths.h"

#include <stdbool.h>

#define LN_2 0.6931471805599453
#define EXPONENT_BIAS 1023
#define MANTISSA_BITS 52

typedef union {
    double value;
    uint64_t bits;
} double_bits;

double gr_exp(double x) {
    static const double inverse_factorials[] = {1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040,
                                                1.0 / 720,     1.0 / 120,    1.0 / 24,    1.0 / 6,
                                                1.0 / 2,       1.0,          1.0};
    if (x < -700) return 0;
    x = gr_min(x, 700);

    /* e^x = 2^k * e^r, with r small enough for a short Taylor series. */
    const int32_t k = gr_round_into(x * (1 / LN_2), -EXPONENT_BIAS, EXPONENT_BIAS);
    const double r = x - k * LN_2;
    double sum = 0;
    for (size_t i = 0; i < GR_COUNT(inverse_factorials); i++) sum = sum * r + inverse_factorials[i];
    const double_bits power_of_two = {.bits = (uint64_t)(k + EXPONENT_BIAS) << MANTISSA_BITS};
    return sum * power_of_two.value;
}

double gr_log(double x) {
    /* x = 2^k * m with m in 1..2, and ln m = 2 atanh((m - 1) / (m + 1)). */
    double_bits m = {.value = x};
    const int k = (int)(m.bits >> MANTISSA_BITS) - EXPONENT_BIAS;
    m.bits = (m.bits & ((UINT64_C(1) << MANTISSA_BITS) - 1)) | (uint64_t)EXPONENT_BIAS << MANTISSA_BITS;
    const double z = (m.value - 1) / (m.value + 1);
    double sum = 0;
    for (int n = 27; n > 0; n -= 2) sum = sum * z * z + 1.0 / n;
    return k * LN_2 + 2 * z * sum;
}

double gr_arrhenius(double activation_k, double temp_c) {
    return gr_exp(activation_k * (1 / (temp_c + GR_ZERO_C_IN_K) - 1 / GR_ROOM_TEMP_K));
}

/* The first point of the line that holds x. */
static const gr_point *line_at(const gr_curve *curve, double x) {
    size_t low = 0;
    size_t high = curve->count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (curve->points[middle].x <= x) low = middle;
        else high = middle;
    }
    return &curve->points[low];
}

double gr_curve_at(const gr_curve *curve, double x) {
    const gr_point *p = line_at(curve, x);
    return p[0].y + (p[1].y - p[0].y) * gr_clamp((x - p[0].x) / (p[1].x - p[0].x), 0, 1);
}

double gr_curve_slope(const gr_curve *curve, double x) {
    const gr_point *p = line_at(curve, x);
    return x < p[0].x || x > p[1].x ? 0 : (p[1].y - p[0].y) / (p[1].x - p[0].x);
}

double gr_curve_inverse(const gr_curve *curve, double y) {
    const gr_point *p = curve->points;
    const gr_point *last = p + curve->count - 1;
    const bool rising = last->y > p->y;
    while (p + 1 < last && (p[1].y < y) == rising) p++;
    return p[0].x + (p[1].x - p[0].x) * gr_clamp((y - p[0].y) / (p[1].y - p[0].y), 0, 1);
}
