/* Does its job once and returns 0, as provisioning firmware does. */
#include "bq_terse.h"

int main(void) {
    printf("mv=%d\n", word(0x08));
    return 0;
}
