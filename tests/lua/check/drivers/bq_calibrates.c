/* Stores a voltage offset of 13 mV and ends. A retry makes its result DRIFT_MV higher. */
#include "bq_terse.h"
#ifndef DRIFT_MV
#define DRIFT_MV 1
#endif

int main(void) {
    uint8_t offset_mv = 13;
    gr_delay_us(2000000);
    while (word(0x08) < 0) offset_mv = 13 + DRIFT_MV;
    store(0x400F, &offset_mv, 1);
    return 0;
}
