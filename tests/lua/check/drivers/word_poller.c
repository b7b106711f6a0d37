/* Prints one word each second: the charger's cell voltage, or without CHARGER a conversion of the ADS7142. */
#include <gaugerig/port.h>
#include <stdio.h>

int main(void) {
    for (;; gr_delay_us(1000000)) {
        uint8_t word[2];
#ifdef CHARGER
        if (gr_i2c_transfer(0x6A, (uint8_t[]){0x0D}, 1, word, 2) == GR_I2C_OK)
            printf("mv=%d\n", word[0] | word[1] << 8);
#else
        if (gr_i2c_transfer(0x18, NULL, 0, word, 2) == GR_I2C_OK) printf("code=%d\n", word[0] << 4 | word[1] >> 4);
#endif
    }
}
