/* Logging. */
#ifndef GAUGERIG_ESP_LOG_H
#define GAUGERIG_ESP_LOG_H

#include <esp_err.h>
#include <esp_rom_sys.h>
#include <inttypes.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    ESP_LOG_NONE,
    ESP_LOG_ERROR,
    ESP_LOG_WARN,
    ESP_LOG_INFO,
    ESP_LOG_DEBUG,
    ESP_LOG_VERBOSE
} esp_log_level_t;

#ifndef LOG_LOCAL_LEVEL
#define LOG_LOCAL_LEVEL CONFIG_LOG_MAXIMUM_LEVEL
#endif

/* The tag "*" sets the level of every tag. */
void esp_log_level_set(const char *tag, esp_log_level_t level);
esp_log_level_t esp_log_level_get(const char *tag);
uint32_t esp_log_timestamp(void);

__attribute__((format(printf, 3, 4))) void gr_esp_log(esp_log_level_t level, const char *tag, const char *format, ...);
void gr_esp_log_bytes(esp_log_level_t level, const char *tag, const void *bytes, size_t count);

#define GR_ESP_LOG(print, level, ...) ((int)(level) <= (int)(LOG_LOCAL_LEVEL) ? print(level, __VA_ARGS__) : (void)0)
#define ESP_LOG_LEVEL(...) gr_esp_log(__VA_ARGS__)
#define ESP_LOG_LEVEL_LOCAL(...) GR_ESP_LOG(gr_esp_log, __VA_ARGS__)
#define ESP_LOG_BUFFER_HEX_LEVEL(tag, bytes, count, level) GR_ESP_LOG(gr_esp_log_bytes, level, tag, bytes, count)
#define ESP_LOG_BUFFER_HEX(tag, bytes, count) ESP_LOG_BUFFER_HEX_LEVEL(tag, bytes, count, ESP_LOG_INFO)
#define ESP_LOG_BUFFER_HEXDUMP ESP_LOG_BUFFER_HEX_LEVEL
#define ESP_LOGE(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_ERROR, __VA_ARGS__)
#define ESP_LOGW(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_WARN, __VA_ARGS__)
#define ESP_LOGI(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_INFO, __VA_ARGS__)
#define ESP_LOGD(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_DEBUG, __VA_ARGS__)
#define ESP_LOGV(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_VERBOSE, __VA_ARGS__)
#define ESP_EARLY_LOGE ESP_LOGE
#define ESP_EARLY_LOGW ESP_LOGW
#define ESP_EARLY_LOGI ESP_LOGI
#define ESP_EARLY_LOGD ESP_LOGD
#define ESP_EARLY_LOGV ESP_LOGV

#ifdef __cplusplus
}
#endif

#endif
