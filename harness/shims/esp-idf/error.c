/* Names of errors, and ESP_ERROR_CHECK. */
#include <esp_err.h>

#define NAMED(error)                                                                                                   \
    case error: return #error

const char *esp_err_to_name(esp_err_t error) {
    switch (error) {
        NAMED(ESP_OK);
        NAMED(ESP_FAIL);
        NAMED(ESP_ERR_NO_MEM);
        NAMED(ESP_ERR_INVALID_ARG);
        NAMED(ESP_ERR_INVALID_STATE);
        NAMED(ESP_ERR_INVALID_SIZE);
        NAMED(ESP_ERR_NOT_FOUND);
        NAMED(ESP_ERR_NOT_SUPPORTED);
        NAMED(ESP_ERR_TIMEOUT);
        NAMED(ESP_ERR_INVALID_RESPONSE);
        NAMED(ESP_ERR_INVALID_CRC);
        NAMED(ESP_ERR_INVALID_VERSION);
        NAMED(ESP_ERR_INVALID_MAC);
        NAMED(ESP_ERR_NOT_FINISHED);
        NAMED(ESP_ERR_NOT_ALLOWED);
    default: return "ERROR";
    }
}

esp_err_t gr_esp_check(esp_err_t error, bool aborts, const char *expression, const char *file, int line) {
    if (error == ESP_OK) return error;
    printf("ESP_ERROR_CHECK%s failed: esp_err_t 0x%x (%s) at %s:%d: %s\n", aborts ? "" : "_WITHOUT_ABORT",
           (unsigned)error, esp_err_to_name(error), file, line, expression);
    if (aborts) abort();
    return error;
}
