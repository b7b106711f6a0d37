/* Log lines, laid out as ESP-IDF's console has them, and the level of each tag. */
#include "shim.h"

#include <esp_log.h>
#include <stdarg.h>
#include <string.h>

#define BYTES_PER_LINE 16

struct tag_level {
    struct tag_level *next;
    esp_log_level_t level;
    char tag[];
};

static struct tag_level *tag_levels; /* newest first */
static esp_log_level_t default_level = (esp_log_level_t)CONFIG_LOG_DEFAULT_LEVEL;

static struct tag_level *find(const char *tag) {
    struct tag_level *entry = tag_levels;
    while (entry && strcmp(entry->tag, tag) != 0) entry = entry->next;
    return entry;
}

void esp_log_level_set(const char *tag, esp_log_level_t level) {
    if (strcmp(tag, "*") == 0) {
        default_level = level;
        for (struct tag_level *each = tag_levels; each; each = each->next) each->level = level;
        return;
    }
    struct tag_level *entry = find(tag);
    if (!entry) {
        const size_t size = strlen(tag) + 1;
        entry = malloc(sizeof *entry + size);
        if (!entry) return;
        memcpy(entry->tag, tag, size);
        entry->next = tag_levels;
        tag_levels = entry;
    }
    entry->level = level;
}

esp_log_level_t esp_log_level_get(const char *tag) {
    const struct tag_level *entry = find(tag);
    return entry ? entry->level : default_level;
}

uint32_t esp_log_timestamp(void) { return (uint32_t)(gr_now_us() / 1000); }

void gr_esp_log(esp_log_level_t level, const char *tag, const char *format, ...) {
    if (level > esp_log_level_get(tag)) return;
    printf("%c (%" PRIu32 ") %s: ", "NEWIDV"[level], esp_log_timestamp(), tag);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    printf("\n");
}

void gr_esp_log_bytes(esp_log_level_t level, const char *tag, const void *bytes, size_t count) {
    for (size_t first = 0; first < count; first += BYTES_PER_LINE) {
        char line[3 * BYTES_PER_LINE + 1] = "";
        for (size_t i = 0; i < BYTES_PER_LINE && first + i < count; i++)
            snprintf(line + 3 * i, 4, " %02x", ((const uint8_t *)bytes)[first + i]);
        gr_esp_log(level, tag, "%s", line + 1);
    }
}
