#include "cell/thermistor.h"

#include "sim/maths.h"

#define HOTTEST_K 1000.0

double gr_thermistor_ohm(gr_thermistor thermistor, double temp_c) {
    return thermistor.r25_ohm * gr_arrhenius(thermistor.b_k, temp_c);
}

double gr_thermistor_temp_c(gr_thermistor thermistor, double resistance_ohm) {
    const double ratio = gr_max(resistance_ohm / thermistor.r25_ohm, 1e-12);
    const double per_k = 1 / GR_ROOM_TEMP_K + gr_log(ratio) / gr_max(thermistor.b_k, 1);
    return 1 / gr_max(per_k, 1 / HOTTEST_K) - GR_ZERO_C_IN_K;
}
