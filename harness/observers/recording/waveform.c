#include "observers/recording/waveform.h"

#include <stdlib.h>

#include "observers/recording/whole_transfer.h"

#define BITS_PER_BYTE 9 /* with the ACK */
#define RECOVERY_CLOCKS 9

/* Open drain: it is high only if the traffic leaves it so and nobody holds it. */
typedef struct {
    bool is_driven_low;
    gr_ns held_until_ns; /* 0 once that has passed */
} line;

/* A byte is recorded after its edges, so what happened between them comes from a cursor that trails behind. */
typedef struct {
    gr_vcd *vcd;
    gr_cursor behind;
    const gr_entry *waiting;
    line lines[2]; /* by GR_VCD_SCL and GR_VCD_SDA */
} drawing;

static void show_line(drawing *d, gr_ns time_ns, size_t index) {
    line *wire = &d->lines[index];
    if (wire->held_until_ns <= time_ns) wire->held_until_ns = 0;
    gr_vcd_set(d->vcd, time_ns, index, !wire->is_driven_low && !wire->held_until_ns);
}

static void end_holds(drawing *d, gr_ns time_ns) {
    const size_t first = d->lines[GR_VCD_SDA].held_until_ns < d->lines[GR_VCD_SCL].held_until_ns;
    for (size_t i = 0; i < 2; i++) {
        const gr_ns until_ns = d->lines[first ^ i].held_until_ns;
        if (until_ns && until_ns <= time_ns) show_line(d, until_ns, first ^ i);
    }
}

static void show_cell(gr_vcd *vcd, gr_ns time_ns, const gr_cell_entry *cell) {
    char owner[16] = "cell";
    if (cell->number > 1) snprintf(owner, sizeof owner, "cell_%u", cell->number);
    gr_vcd_set(vcd, time_ns, gr_vcd_signal_named(vcd, owner, "voltage_mv", true), cell->voltage_mv);
    gr_vcd_set(vcd, time_ns, gr_vcd_signal_named(vcd, owner, "current_ma", true), cell->current_ma);
}

static void show_entry(drawing *d, const gr_entry *entry) {
    if (entry->kind == GR_ENTRY_HOLDS) {
        const gr_holds *holds = gr_entry_payload(entry);
        d->lines[GR_VCD_SCL].held_until_ns = holds->scl_until_ns;
        d->lines[GR_VCD_SDA].held_until_ns = holds->sda_until_ns;
        show_line(d, entry->time_ns, GR_VCD_SCL);
        show_line(d, entry->time_ns, GR_VCD_SDA);
    } else if (entry->kind == GR_ENTRY_NEW_PIN || entry->kind == GR_ENTRY_PIN) {
        const gr_pin_entry *pin = gr_entry_payload(entry);
        gr_vcd_set(d->vcd, entry->time_ns, gr_vcd_signal_named(d->vcd, pin->chip.name, pin->name, false), pin->level);
    } else if (entry->kind == GR_ENTRY_CELL) {
        show_cell(d->vcd, entry->time_ns, gr_entry_payload(entry));
    }
}

static void catch_up(drawing *d, gr_ns time_ns) {
    for (; d->waiting && d->waiting->time_ns <= time_ns; d->waiting = gr_cursor_next(&d->behind)) {
        end_holds(d, d->waiting->time_ns);
        show_entry(d, d->waiting);
    }
    end_holds(d, time_ns);
}

static void drive(drawing *d, gr_ns time_ns, size_t index, bool level) {
    catch_up(d, time_ns);
    d->lines[index].is_driven_low = !level;
    show_line(d, time_ns, index);
}

/* One bit's time, in quarters. SDA that changes while SCL is high makes a START or a STOP. */
static void draw_clock(drawing *d, gr_ns start_ns, gr_ns bit_ns, bool sda_before, bool sda_after) {
    drive(d, start_ns + bit_ns / 4, GR_VCD_SDA, sda_before);
    drive(d, start_ns + bit_ns / 2, GR_VCD_SCL, true);
    drive(d, start_ns + bit_ns * 3 / 4, GR_VCD_SDA, sda_after);
    if (sda_before || !sda_after) drive(d, start_ns + bit_ns, GR_VCD_SCL, false);
}

static void draw_stop(drawing *d, gr_ns end_ns, gr_ns bit_ns) {
    if (d->lines[GR_VCD_SCL].is_driven_low) draw_clock(d, end_ns - bit_ns, bit_ns, false, true);
}

static void draw_byte(drawing *d, const gr_timed_step *timed, bool ack) {
    const gr_ns bit_ns = timed->step.bit_ns;
    const gr_ns start_ns = timed->end_ns - BITS_PER_BYTE * bit_ns;
    const unsigned bits = (unsigned)timed->step.byte << 1 | !ack;
    if (timed->step.kind == GR_STEP_ADDRESS) draw_clock(d, start_ns - bit_ns, bit_ns, true, false);
    for (unsigned i = 0; i < BITS_PER_BYTE; i++) {
        const bool level = bits >> (BITS_PER_BYTE - 1 - i) & 1;
        draw_clock(d, start_ns + i * bit_ns, bit_ns, level, level);
    }
}

/* The controller ACKs each byte that it reads, but for the last that it wants. */
static bool is_acked(const gr_whole_transfer *whole, size_t index) {
    if (whole->steps[index].step.kind != GR_STEP_READ) return whole->steps[index].step.ack;
    const bool has_more = index + 1 < whole->step_count && whole->steps[index + 1].step.kind == GR_STEP_READ;
    return has_more || whole->summary.status != GR_I2C_OK;
}

static void draw_transfer(drawing *d, const gr_whole_transfer *whole) {
    const bool was_reset = whole->summary.status == GR_I2C_CONTROLLER_RESET;
    for (size_t i = 0; i < whole->step_count; i++) {
        const gr_timed_step *timed = &whole->steps[i];
        if (timed->step.kind != GR_STEP_STOP) draw_byte(d, timed, is_acked(whole, i));
        else if (!was_reset) draw_stop(d, timed->end_ns, timed->step.bit_ns);
    }
    if (!was_reset) return;

    /* A controller in reset lets go of both lines, and sends no STOP. */
    drive(d, whole->end_ns, GR_VCD_SDA, true);
    drive(d, whole->end_ns + GR_VCD_TICK_NS, GR_VCD_SCL, true);
}

static void draw_recovery(drawing *d, gr_ns end_ns, gr_ns bit_ns) {
    const gr_ns start_ns = end_ns - (RECOVERY_CLOCKS + 1) * bit_ns;
    drive(d, start_ns + bit_ns / 8, GR_VCD_SCL, false);
    for (unsigned i = 0; i < RECOVERY_CLOCKS; i++) draw_clock(d, start_ns + i * bit_ns, bit_ns, true, true);
    draw_stop(d, end_ns, bit_ns);
}

void gr_waveform_add_rig(gr_vcd *vcd, const gr_span *span) {
    drawing d = {.vcd = vcd, .behind = gr_cursor_open(span)};
    gr_cursor cursor = gr_cursor_open(span);
    gr_whole_transfer whole = {0};
    d.waiting = gr_cursor_next(&d.behind);
    gr_vcd_begin_rig(vcd);
    for (const gr_entry *entry = gr_cursor_next(&cursor); entry; entry = gr_cursor_next(&cursor)) {
        if (entry->kind == GR_ENTRY_BEGIN) {
            gr_whole_transfer_read(&whole, &cursor, entry);
            draw_transfer(&d, &whole);
        } else if (entry->kind == GR_ENTRY_RECOVERY) {
            draw_recovery(&d, entry->time_ns, ((const gr_step *)gr_entry_payload(entry))->bit_ns);
        }
    }
    catch_up(&d, span->end_ns);
    gr_vcd_end_rig(vcd, span->end_ns);
    free(whole.steps);
    gr_cursor_close(&cursor);
    gr_cursor_close(&d.behind);
}
