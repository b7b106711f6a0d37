/* The arithmetic that the models need. It avoids libm, so results are the same on every host and on an MCU. */
#ifndef GR_SIM_MATHS_H
#define GR_SIM_MATHS_H

#include <stddef.h>
#include <stdint.h>

#define GR_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define GR_ZERO_C_IN_K 273.15
#define GR_ROOM_TEMP_K 298.15

double gr_exp(double x);
double gr_log(double x); /* x > 0 */

static inline double gr_min(double a, double b) { return a < b ? a : b; }
static inline double gr_max(double a, double b) { return a > b ? a : b; }
static inline double gr_abs(double x) { return x < 0 ? -x : x; }
static inline double gr_clamp(double x, double low, double high) { return gr_min(gr_max(x, low), high); }

/* The nearest whole number in low..high. Halves round away from zero. */
static inline int32_t gr_round_into(double x, int32_t low, int32_t high) {
    x = gr_clamp(x, low, high);
    return (int32_t)(x < 0 ? x - 0.5 : x + 0.5);
}

/* exp(activation_k * (1/T - 1/25 C)): 1 at room temperature, larger in the cold. */
double gr_arrhenius(double activation_k, double temp_c);

typedef struct gr_point {
    double x, y;
} gr_point;

/* Straight lines through two or more points in rising x; level beyond both ends. */
typedef struct gr_curve {
    const gr_point *points;
    size_t count;
} gr_curve;

#define GR_CURVE(points)                                                                                               \
    { points, GR_COUNT(points) }

double gr_curve_at(const gr_curve *curve, double x);
double gr_curve_slope(const gr_curve *curve, double x);

/* For a curve whose y rises or falls throughout. */
double gr_curve_inverse(const gr_curve *curve, double y);

#endif
