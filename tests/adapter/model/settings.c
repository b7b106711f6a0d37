#include "model/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/model.h"

model_settings settings = {.opcode_ns = 300, .usb_ns = 250000, .speed_hz = 100000};

typedef struct {
    const char *key;
    uint64_t *number;
    const char **text;
    const char *words[5]; /* if any, the number is an index into these */
} key_info;

#define NUMBER(name) .key = #name, .number = &settings.name
#define TEXT(name) .key = #name, .text = &settings.name

static const key_info keys[] = {
    {NUMBER(opcode_ns)},
    {NUMBER(usb_ns)},
    {NUMBER(latches)},
    {NUMBER(lazy)},
    {NUMBER(seed)},
    {NUMBER(far), .words = {"none", "board", "chips", "loop"}},
    {NUMBER(wiring), .words = {"gaugerig", "pyftdi"}},
    {TEXT(report)},
    {TEXT(firmware)},
    {TEXT(serial)},
    {TEXT(to_board)},
    {TEXT(from_board)},
    {NUMBER(speed_hz)},
    {NUMBER(setup_ns)},
    {NUMBER(jitter_ns)},
    {NUMBER(pause_ns)},
    {NUMBER(reset_at_bit)},
    {TEXT(chips)},
    {NUMBER(stuck_sda)},
    {NUMBER(stuck_scl)},
    {NUMBER(fail), .words = {"none", "absent", "permission", "busy"}},
    {NUMBER(unplug_at_bit)},
    {NUMBER(short_reads)},
    {NUMBER(mute_at_bit)},
    {NUMBER(stall_at_bit)},
    {NUMBER(stall_ns)},
    {NUMBER(signal_at_bit)},
    {NUMBER(signal)},
};

static uint64_t number_in(const key_info *info, const char *value) {
    for (size_t i = 0; info->words[i]; i++) {
        if (strcmp(info->words[i], value) == 0) return i;
    }
    char *end = NULL;
    const uint64_t number = strtoull(value, &end, 10);
    if (info->words[0] || !isdigit((unsigned char)*value) || *end) model_abort("%s cannot be '%s'", info->key, value);
    return number;
}

static void apply(const char *key, const char *value) {
    for (const key_info *info = keys; info < keys + sizeof keys / sizeof *keys; info++) {
        if (strcmp(info->key, key) != 0) continue;
        if (info->text) *info->text = value;
        else *info->number = number_in(info, value);
        return;
    }
    model_abort("unknown setting '%s'", key);
}

void settings_read(void) {
    static char *volatile copy; /* never freed; volatile keeps it in sight of the leak checker */
    const char *given = getenv("MODEL_ADAPTER");
    copy = strdup(given ? given : "");
    for (char *rest = copy; rest;) {
        char *value = strsep(&rest, ";");
        if (!*value) continue;
        const char *key = strsep(&value, "=");
        apply(key, value ? value : "");
    }
    if (settings.speed_hz == 0) model_abort("speed_hz cannot be '0'");
}
