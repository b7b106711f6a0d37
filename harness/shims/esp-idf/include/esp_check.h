/* Log an error and leave. The GOTO forms set a variable called ret. */
#ifndef GAUGERIG_ESP_CHECK_H
#define GAUGERIG_ESP_CHECK_H

#include <esp_log.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): the last step is a statement */
#define GR_ESP_LEAVE_IF(failed, leave, tag, format, ...)                                                               \
    do {                                                                                                               \
        if (failed) {                                                                                                  \
            ESP_LOGE(tag, "%s(%d): " format, __func__, __LINE__, ##__VA_ARGS__);                                       \
            leave;                                                                                                     \
        }                                                                                                              \
    } while (0)
#define GR_ESP_LEAVE_ON_ERROR(call, leave, ...)                                                                        \
    do {                                                                                                               \
        const esp_err_t gr_esp_error = (call);                                                                         \
        GR_ESP_LEAVE_IF(gr_esp_error != ESP_OK, leave, __VA_ARGS__);                                                   \
    } while (0)

#define ESP_RETURN_ON_ERROR(call, ...) GR_ESP_LEAVE_ON_ERROR(call, return gr_esp_error, __VA_ARGS__)
#define ESP_RETURN_VOID_ON_ERROR(call, ...) GR_ESP_LEAVE_ON_ERROR(call, return, __VA_ARGS__)
#define ESP_GOTO_ON_ERROR(call, label, ...) GR_ESP_LEAVE_ON_ERROR(call, ret = gr_esp_error; goto label, __VA_ARGS__)
#define ESP_RETURN_ON_FALSE(condition, error, ...) GR_ESP_LEAVE_IF(!(condition), return (error), __VA_ARGS__)
#define ESP_RETURN_VOID_ON_FALSE(condition, ...) GR_ESP_LEAVE_IF(!(condition), return, __VA_ARGS__)
#define ESP_GOTO_ON_FALSE(condition, error, label, ...)                                                                \
    GR_ESP_LEAVE_IF(!(condition), ret = (error); goto label, __VA_ARGS__)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
