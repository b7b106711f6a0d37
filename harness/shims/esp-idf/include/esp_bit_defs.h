/* Single bits. */
#ifndef GAUGERIG_ESP_BIT_DEFS_H
#define GAUGERIG_ESP_BIT_DEFS_H

#define BIT(n) (1UL << (n))
#define BIT64(n) (1ULL << (n))

#endif
