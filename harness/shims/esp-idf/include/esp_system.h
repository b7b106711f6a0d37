/* Rebooting. */
#ifndef GAUGERIG_ESP_SYSTEM_H
#define GAUGERIG_ESP_SYSTEM_H

#include <esp_err.h>
#include <esp_idf_version.h>

#ifdef __cplusplus
extern "C" {
#endif

__attribute__((noreturn)) void esp_restart(void);

#ifdef __cplusplus
}
#endif

#endif
