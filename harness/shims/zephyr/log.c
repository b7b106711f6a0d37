/* Log lines, laid out as Zephyr's console has them. */
#include <zephyr/kernel.h>
#include <zephyr/logging/log.h>

#include <gaugerig_hal.h>

void gr_zephyr_log(const struct gr_zephyr_log_module *module, int level, const char *format, ...) {
    static const char *const level_names[] = {"", "err", "wrn", "inf", "dbg"};
    const unsigned long long now_us = gr_now_us(), now_s = now_us / USEC_PER_SEC;
    printf("[%02llu:%02llu:%02llu.%03llu,%03llu] <%s> %s: ", now_s / 3600, now_s / 60 % 60, now_s % 60,
           now_us / 1000 % 1000, now_us % 1000, level_names[level], module->name);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    printf("\n");
}

void gr_zephyr_log_bytes(const struct gr_zephyr_log_module *module, int level, const void *bytes, size_t count,
                         const char *title) {
    gr_zephyr_log(module, level, "%s", title);
    for (size_t i = 0; i < count; i++)
        printf("%02x%c", ((const uint8_t *)bytes)[i], i % 16 == 15 || i + 1 == count ? '\n' : ' ');
}
