#include "model/model.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/channel.h"
#include "model/wires.h"

gr_rig *model_rig;
channel channels[MAX_CHANNELS];

void model_run(gr_ns until_ns, const bool *done) {
    while (!*done && gr_clock_step(&model_rig->clock, until_ns)) {}
    if (*done) return;
    if (until_ns == GR_NEVER) model_abort("the host waits for something that will never happen");
    if (until_ns > model_now_ns()) model_rig->clock.now_ns = until_ns;
}

void model_report(unsigned channel_index) {
    if (!settings.report) return;
    const channel *port = &channels[channel_index];
    FILE *file = fopen(settings.report, "ae");
    if (!file) model_abort("cannot write %s: %m", settings.report);
    fprintf(file, "mode=%u scl_pulled=%d sda_pulled=%d", port->mode, wires_pulled_by(SCL, channel_index),
            wires_pulled_by(SDA, channel_index));
    fprintf(file, " writes=%" PRIu64 " bits=%" PRIu64 " longest_stretch_us=%" PRIu64 "\n", port->bulk.write_count,
            wires.rise_count, wires_longest_stretch_ns() / GR_US);
    fclose(file);
}

void model_abort(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char message[512];
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "model adapter: %s\n", message);
    abort();
}
