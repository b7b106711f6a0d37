#include "bridge/target.h"

#include "bridge/batch.h"

#define DATA_SETUP_NS 500

/*
 * Without latches, SDA is sampled through the high time. In standard mode a START or STOP keeps it steady for 4 us on
 * each side. At 68 % of the period a data bit is over, so SCL that is still high means one of the two is to come.
 */
#define SAMPLE_SPACING_NS 3500
#define LAST_SAMPLE_PCT 68

/* More cells than this in a row that are not clean bits mean that the clock is not the one that was given. */
#define MOST_ODD_CELLS 24

/* So do this many STARTs and STOPs in a row that come in mid-byte. */
#define MOST_BROKEN_FRAMES 12

/* A controller that is silent for this long while the target may be driving SDA has gone. */
#define WATCHDOG_NS (30 * GR_MS)

typedef enum { ZERO, ONE, START, STOP, UNREADABLE } symbol;

static gr_ns period_ns(const gr_ftdi *ftdi) { return GR_S / ftdi->speed_hz; }

uint32_t gr_target_highest_speed_hz(const gr_ftdi *ftdi) {
    return (uint32_t)(47 * GR_S / 100 / (4 * (ftdi->opcode_ns ? ftdi->opcode_ns : 1)));
}

static void add_hold(gr_batch *batch, unsigned sda) {
    gr_batch_await_scl(batch, false);
    gr_batch_pull(batch, GR_FTDI_SCL | sda);
}

static void add_cell(gr_target *target, gr_batch *batch, bool level) {
    const unsigned sda = level ? 0 : GR_FTDI_SDA;
    const bool has_latches = target->ftdi->has_latches;
    gr_batch_pull(batch, GR_FTDI_SCL | sda | (has_latches ? GR_FTDI_CLEAR_FLAGS : 0));
    gr_batch_mark(batch);
    if (has_latches) gr_batch_pull(batch, GR_FTDI_SCL | sda);
    gr_batch_delay_until(batch, DATA_SETUP_NS + 2 * target->ftdi->opcode_ns);
    gr_batch_pull(batch, sda);
    gr_batch_await_scl(batch, true);
    gr_batch_sample(batch);

    /* The mark is up to an opcode after the rise. */
    const gr_ns last_ns = period_ns(target->ftdi) * LAST_SAMPLE_PCT / 100 - target->ftdi->opcode_ns / 2;
    for (size_t i = 1; i < target->samples_per_cell && !has_latches; i++) {
        gr_batch_delay_until(batch, last_ns * i / (target->samples_per_cell - 1));
        gr_batch_sample(batch);
    }
    add_hold(batch, sda);
    if (has_latches) gr_batch_sample(batch);
    target->cell_count++;
}

static void begin(gr_target *target, gr_batch *batch) {
    gr_batch_begin(batch, target->ftdi);
    target->cell_count = target->own_cell_count = target->next_cell = target->received_count = 0;
}

/* Listening never drives SDA, so it does no harm if a START or STOP comes in place of a bit. */
static void listen_and_send(gr_target *target, gr_batch *batch, unsigned cell_count) {
    target->own_cell_count = target->cell_count;
    for (unsigned i = 0; i < cell_count; i++) add_cell(target, batch, true);
    gr_batch_send(batch);
    target->sent_ns = gr_wall_ns();
    target->held_ns = target->sent_ns > target->not_held_ns ? target->sent_ns - target->not_held_ns : 0;
    target->not_held_ns = target->sent_ns + target->cell_count * period_ns(target->ftdi);
}

void gr_target_listen(gr_target *target, gr_ftdi *ftdi) {
    gr_batch batch;
    const size_t spaced_count = 2 + period_ns(ftdi) * LAST_SAMPLE_PCT / 100 / SAMPLE_SPACING_NS;
    *target = (gr_target){.ftdi = ftdi, .pins = target->pins, .not_held_ns = gr_wall_ns()};
    target->samples_per_cell = ftdi->has_latches ? 2 : gr_ns_min(spaced_count, GR_TARGET_MOST_SAMPLES);
    begin(target, &batch);
    add_hold(&batch, 0);
    listen_and_send(target, &batch, 8);
}

void gr_target_answer(gr_target *target, bool ack) {
    gr_batch batch;
    if (target->phase == GR_TARGET_ADDRESS) target->phase = ack ? GR_TARGET_WRITE : GR_TARGET_IGNORE;
    target->bit_count = 0;
    begin(target, &batch);
    add_cell(target, &batch, !ack);
    listen_and_send(target, &batch, 8);
}

void gr_target_send(gr_target *target, uint8_t byte) {
    gr_batch batch;
    begin(target, &batch);
    if (target->phase == GR_TARGET_ADDRESS) add_cell(target, &batch, false);
    for (int bit = 7; bit >= 0; bit--) add_cell(target, &batch, byte >> bit & 1);
    target->phase = GR_TARGET_READ;
    target->bit_count = 0;
    listen_and_send(target, &batch, 1);
}

static symbol decode(const gr_target *target, const uint8_t *samples) {
    const bool level = samples[0] & GR_FTDI_SDA;
    if (!(samples[0] & GR_FTDI_SCL)) return UNREADABLE;
    if (target->ftdi->has_latches) {
        if (samples[1] & GR_FTDI_STOP_FLAG) return STOP;
        return samples[1] & GR_FTDI_START_FLAG ? START : (symbol)level;
    }
    for (size_t i = 1; i < target->samples_per_cell; i++) {
        const bool rose_again = samples[target->samples_per_cell - 1] & GR_FTDI_SCL;
        if (!(samples[i] & GR_FTDI_SCL)) return rose_again ? UNREADABLE : (symbol)level;
        if ((bool)(samples[i] & GR_FTDI_SDA) != level) break;
    }
    return level ? START : STOP;
}

static gr_wire_news start_over(gr_target *target, gr_wire_news news) {
    gr_ftdi_restart(target->ftdi);
    gr_target_listen(target, target->ftdi);
    return news;
}

static gr_wire_news end_transfer(gr_target *target) {
    const bool was_in_transfer = target->in_transfer;
    target->in_transfer = false;
    return was_in_transfer ? GR_WIRE_STOP : GR_WIRE_NOTHING;
}

static gr_wire_news take_cell(gr_target *target) {
    const bool is_own = target->next_cell < target->own_cell_count;
    const uint8_t *samples = &target->samples[target->next_cell++ * target->samples_per_cell];
    const symbol seen = decode(target, samples);
    target->pins = samples[0];
    target->odd_cell_count = seen > ONE ? target->odd_cell_count + 1 : 0;
    if (seen > ONE) target->broken_frame_count = target->frame_bit_count % 9 ? target->broken_frame_count + 1 : 0;
    target->frame_bit_count = seen > ONE ? 0 : target->frame_bit_count + 1;
    if (target->odd_cell_count > MOST_ODD_CELLS || target->broken_frame_count > MOST_BROKEN_FRAMES ||
        seen == UNREADABLE)
        return start_over(target, GR_WIRE_WRONG_SPEED);

    if (seen <= ONE) {
        if (is_own) return GR_WIRE_NOTHING;
        target->byte = (uint8_t)(target->byte << 1 | (seen == ONE));
        target->bit_count++;
        return GR_WIRE_NOTHING;
    }
    if (is_own && target->phase != GR_TARGET_IGNORE) return start_over(target, GR_WIRE_ABANDONED);
    target->phase = GR_TARGET_ADDRESS;
    target->bit_count = 0;
    return seen == STOP ? end_transfer(target) : GR_WIRE_NOTHING;
}

/* The batch is over, and SCL is held. */
static gr_wire_news decide(gr_target *target) {
    gr_batch batch;
    if (target->phase == GR_TARGET_READ && !(target->byte & 1)) return GR_WIRE_WANTS_BYTE;
    if (target->phase == GR_TARGET_READ || target->phase == GR_TARGET_IGNORE) {
        target->phase = GR_TARGET_IGNORE;
        target->bit_count = 0;
    } else if (target->bit_count == 8) {
        target->in_transfer = true;
        return target->phase == GR_TARGET_ADDRESS ? GR_WIRE_ADDRESS : GR_WIRE_WRITTEN;
    }
    begin(target, &batch);
    listen_and_send(target, &batch, 8 - target->bit_count);
    return GR_WIRE_NOTHING;
}

static gr_wire_news on_silence(gr_target *target) {
    target->pins = gr_ftdi_pins(target->ftdi);
    const gr_ns silence_ns = gr_wall_ns() - target->sent_ns;
    if (target->pins & GR_FTDI_SCL) target->not_held_ns = gr_wall_ns();

    if (target->next_cell < target->own_cell_count && target->phase != GR_TARGET_IGNORE)
        return silence_ns > WATCHDOG_NS ? start_over(target, GR_WIRE_ABANDONED) : GR_WIRE_NOTHING;
    if (!(target->pins & GR_FTDI_SCL) && gr_wall_ns() > target->not_held_ns + GR_S)
        return start_over(target, GR_WIRE_ABANDONED);

    /* A cell reads the latches only at the next START. */
    const bool stopped = target->ftdi->has_latches && (target->pins & GR_FTDI_STOP_FLAG);
    return stopped ? end_transfer(target) : GR_WIRE_NOTHING;
}

gr_wire_news gr_target_poll(gr_target *target, gr_ns patience_ns) {
    const size_t expected_count = target->cell_count * target->samples_per_cell;
    if (target->received_count < (target->next_cell + 1) * target->samples_per_cell &&
        target->received_count < expected_count) {
        const size_t count =
            gr_ftdi_read_some(target->ftdi, target->samples + target->received_count,
                              expected_count - target->received_count, target->in_transfer ? 0 : patience_ns);
        target->received_count += count;
        if (count == 0) return on_silence(target);
    }
    while (target->received_count >= (target->next_cell + 1) * target->samples_per_cell) {
        const gr_wire_news news = take_cell(target);
        if (news != GR_WIRE_NOTHING) return news;
    }
    return target->next_cell == target->cell_count ? decide(target) : GR_WIRE_NOTHING;
}
