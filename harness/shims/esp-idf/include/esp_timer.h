/* Time since boot. */
#ifndef GAUGERIG_ESP_TIMER_H
#define GAUGERIG_ESP_TIMER_H

#include <esp_err.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In microseconds. */
int64_t esp_timer_get_time(void);

#ifdef __cplusplus
}
#endif

#endif
