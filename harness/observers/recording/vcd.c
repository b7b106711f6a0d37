#include "observers/recording/vcd.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define GAP_TICKS (GR_MS / GR_VCD_TICK_NS)
#define LONGEST_COMMENT_BYTES 400

static size_t find_or_add(gr_vcd *vcd, const gr_vcd_signal *signal) {
    for (size_t i = 0; i < vcd->signal_count; i++) {
        if (strcmp(vcd->signals[i].name, signal->name) == 0) return i;
    }
    vcd->signals = gr_resize(vcd->signals, (vcd->signal_count + 1) * sizeof *vcd->signals);
    vcd->signals[vcd->signal_count] = *signal;
    return vcd->signal_count++;
}

size_t gr_vcd_signal_named(gr_vcd *vcd, const char *owner, const char *name, bool is_real) {
    gr_vcd_signal signal = {.is_real = is_real};
    snprintf(signal.name, sizeof signal.name, "%s_%s", owner, name);
    for (char *letter = signal.name; *letter; letter++) {
        if (!isalnum((unsigned char)*letter)) *letter = '_';
    }
    return find_or_add(vcd, &signal);
}

/* Capital letters only, which no reader takes for a time or a keyword. */
static void put_identifier(FILE *file, size_t index) {
    do fputc('A' + (int)(index % 26), file);
    while (index /= 26);
}

static void move_to(gr_vcd *vcd, uint64_t time_ticks) {
    if (time_ticks <= vcd->now_ticks) return;
    vcd->now_ticks = time_ticks;
    fprintf(vcd->body, "#%" PRIu64 "\n", time_ticks);
}

void gr_vcd_set(gr_vcd *vcd, gr_ns time_ns, size_t index, double value) {
    gr_vcd_signal *signal = &vcd->signals[index];
    if (signal->is_known && signal->value == value) return;
    signal->is_known = true;
    signal->value = value;
    move_to(vcd, vcd->origin_ticks + time_ns / GR_VCD_TICK_NS);
    if (signal->is_real) fprintf(vcd->body, "r%.8g ", value + 0.0); /* the sum turns -0 into 0 */
    else fputc(value != 0 ? '1' : '0', vcd->body);
    put_identifier(vcd->body, index);
    fputc('\n', vcd->body);
}

void gr_vcd_init(gr_vcd *vcd, FILE *body, FILE *comments) {
    static const gr_vcd_signal fixed[GR_VCD_FIXED_COUNT] = {[GR_VCD_SCL] = {.name = "scl"},
                                                            [GR_VCD_SDA] = {.name = "sda"},
                                                            [GR_VCD_TEST] = {.name = "test", .is_real = true},
                                                            [GR_VCD_RIG] = {.name = "rig", .is_real = true}};
    *vcd = (gr_vcd){.body = body, .comments = comments};
    fputs("#0\n", body);
    for (size_t i = 0; i < GR_VCD_FIXED_COUNT; i++) gr_vcd_set(vcd, 0, find_or_add(vcd, &fixed[i]), !fixed[i].is_real);
}

void gr_vcd_free(gr_vcd *vcd) {
    free(vcd->signals);
    *vcd = (gr_vcd){0};
}

void gr_vcd_put_header(const gr_vcd *vcd, FILE *file) {
    fprintf(file, "$version gaugerig $end\n$timescale %d ns $end\n$scope module gaugerig $end\n", GR_VCD_TICK_NS);
    for (size_t i = 0; i < vcd->signal_count; i++) {
        fputs(vcd->signals[i].is_real ? "$var real 64 " : "$var wire 1 ", file);
        put_identifier(file, i);
        fprintf(file, " %s $end\n", vcd->signals[i].name);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", file);
}

void gr_vcd_begin_test(gr_vcd *vcd, const char *name, size_t length) {
    fprintf(vcd->comments, "$comment test %u at #%" PRIu64 ": ", ++vcd->test_count, vcd->origin_ticks);
    for (size_t i = 0; i < length && i < LONGEST_COMMENT_BYTES; i++)
        fputc(name[i] >= ' ' && name[i] <= '~' && name[i] != '$' ? name[i] : '?', vcd->comments);
    fputs(" $end\n", vcd->comments);
    vcd->rig_count = 0;
}

void gr_vcd_begin_rig(gr_vcd *vcd) {
    gr_vcd_set(vcd, 0, GR_VCD_TEST, vcd->test_count);
    gr_vcd_set(vcd, 0, GR_VCD_RIG, ++vcd->rig_count);
}

/* The time after the gap also keeps sigrok from dropping the last STOP. */
void gr_vcd_end_rig(gr_vcd *vcd, gr_ns end_ns) {
    const gr_ns middle_ns = end_ns + GAP_TICKS / 2 * GR_VCD_TICK_NS;

    /* SDA goes first, so that a transfer that was cut short gets no STOP. */
    gr_vcd_set(vcd, middle_ns - GR_US, GR_VCD_SDA, 1);
    gr_vcd_set(vcd, middle_ns, GR_VCD_SCL, 1);
    gr_vcd_set(vcd, middle_ns, GR_VCD_RIG, 0);
    for (size_t i = GR_VCD_FIXED_COUNT; i < vcd->signal_count; i++) {
        gr_vcd_signal *signal = &vcd->signals[i];
        if (signal->is_real) {
            gr_vcd_set(vcd, middle_ns, i, 0);
        } else if (signal->is_known) {
            signal->is_known = false;
            fputc('x', vcd->body);
            put_identifier(vcd->body, i);
            fputc('\n', vcd->body);
        }
    }
    vcd->origin_ticks += end_ns / GR_VCD_TICK_NS + GAP_TICKS;
    move_to(vcd, vcd->origin_ticks);
}
