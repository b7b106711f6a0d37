/* A stand-in for your firmware. Yours needs only a board layer that calls <gaugerig/port.h>, as gauge.c does. */
#include <gaugerig/port.h>
#include <stdio.h>

#include "gauge.h"

int main(void) {
    for (;;) {
        uint16_t voltage_mv = 0;
        if (!gauge_is_started()) gauge_start(0);
        else if (gauge_read_voltage(&voltage_mv)) printf("voltage_mv=%u\n", voltage_mv);
        gr_delay_us(1000000);
    }
}
