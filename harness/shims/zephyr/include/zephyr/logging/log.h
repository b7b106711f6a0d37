/* Logging, printed at once. */
#ifndef GAUGERIG_ZEPHYR_LOGGING_LOG_H
#define GAUGERIG_ZEPHYR_LOGGING_LOG_H

#include <zephyr/sys/printk.h>
#include <zephyr/sys/util.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LOG_LEVEL_NONE 0
#define LOG_LEVEL_ERR 1
#define LOG_LEVEL_WRN 2
#define LOG_LEVEL_INF 3
#define LOG_LEVEL_DBG 4

#ifdef LOG_LEVEL
#define GR_ZEPHYR_FILE_LOG_LEVEL LOG_LEVEL
#else
#define GR_ZEPHYR_FILE_LOG_LEVEL CONFIG_LOG_DEFAULT_LEVEL
#endif

struct gr_zephyr_log_module {
    const char *name;
    int level;
};

__attribute__((format(printf, 3, 4))) void gr_zephyr_log(const struct gr_zephyr_log_module *module, int level,
                                                         const char *format, ...);
void gr_zephyr_log_bytes(const struct gr_zephyr_log_module *module, int level, const void *bytes, size_t count,
                         const char *title);

#define GR_ZEPHYR_LOG_MODULE(name, level, ...)                                                                         \
    static const struct gr_zephyr_log_module gr_zephyr_this_module __maybe_unused = {#name, level}
#define LOG_MODULE_REGISTER(...) GR_ZEPHYR_LOG_MODULE(__VA_ARGS__, GR_ZEPHYR_FILE_LOG_LEVEL, ~)
#define LOG_MODULE_DECLARE LOG_MODULE_REGISTER

/* As on the target, the arguments of a message that is left out are not evaluated. */
#define GR_ZEPHYR_LOG(print, at, ...)                                                                                  \
    ((at) <= gr_zephyr_this_module.level ? print(&gr_zephyr_this_module, at, __VA_ARGS__) : (void)0)
#define LOG_ERR(...) GR_ZEPHYR_LOG(gr_zephyr_log, LOG_LEVEL_ERR, __VA_ARGS__)
#define LOG_WRN(...) GR_ZEPHYR_LOG(gr_zephyr_log, LOG_LEVEL_WRN, __VA_ARGS__)
#define LOG_INF(...) GR_ZEPHYR_LOG(gr_zephyr_log, LOG_LEVEL_INF, __VA_ARGS__)
#define LOG_DBG(...) GR_ZEPHYR_LOG(gr_zephyr_log, LOG_LEVEL_DBG, __VA_ARGS__)
#define LOG_HEXDUMP_ERR(...) GR_ZEPHYR_LOG(gr_zephyr_log_bytes, LOG_LEVEL_ERR, __VA_ARGS__)
#define LOG_HEXDUMP_WRN(...) GR_ZEPHYR_LOG(gr_zephyr_log_bytes, LOG_LEVEL_WRN, __VA_ARGS__)
#define LOG_HEXDUMP_INF(...) GR_ZEPHYR_LOG(gr_zephyr_log_bytes, LOG_LEVEL_INF, __VA_ARGS__)
#define LOG_HEXDUMP_DBG(...) GR_ZEPHYR_LOG(gr_zephyr_log_bytes, LOG_LEVEL_DBG, __VA_ARGS__)

#ifdef __cplusplus
}
#endif

#endif
