/* Error codes. */
#ifndef GAUGERIG_ESP_ERR_H
#define GAUGERIG_ESP_ERR_H

#include <assert.h>
#include <sdkconfig.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int esp_err_t;

#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERR_NO_MEM 0x101
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_INVALID_SIZE 0x104
#define ESP_ERR_NOT_FOUND 0x105
#define ESP_ERR_NOT_SUPPORTED 0x106
#define ESP_ERR_TIMEOUT 0x107
#define ESP_ERR_INVALID_RESPONSE 0x108
#define ESP_ERR_INVALID_CRC 0x109
#define ESP_ERR_INVALID_VERSION 0x10A
#define ESP_ERR_INVALID_MAC 0x10B
#define ESP_ERR_NOT_FINISHED 0x10C
#define ESP_ERR_NOT_ALLOWED 0x10D

const char *esp_err_to_name(esp_err_t error);

/* Prints an error and returns it, or aborts. */
esp_err_t gr_esp_check(esp_err_t error, bool aborts, const char *expression, const char *file, int line);
#define ESP_ERROR_CHECK(call) ((void)gr_esp_check(call, true, #call, __FILE__, __LINE__))
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) gr_esp_check(call, false, #call, __FILE__, __LINE__)

#ifdef __cplusplus
}
#endif

#endif
