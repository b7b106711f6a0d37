#include "far/controller.h"

#include "model/model.h"
#include "model/wires.h"

#define DEFAULT_TIMEOUT_NS (35 * GR_MS)
#define BITS_PER_PAUSE 20
#define RECOVERY_CLOCKS 9

/* The least that standard mode allows. */
enum { START_SETUP_NS = 4700, START_HOLD_NS = 4000, STOP_SETUP_NS = 4000, BUS_FREE_NS = 4700 };

typedef void step(void);

static struct {
    void (*on_done)(void), (*on_reset_bit)(void);
    gr_timer timer;
    gr_random random;
    gr_ns timeout_ns, free_since_ns, high_pause_ns;
    uint64_t clock_count;
    step *on_timer, *on_rise, *after_clock;

    controller_job job;
    int status, outcome; /* the outcome becomes the status after the STOP */
    bool reading;
    size_t position; /* in this part of the transfer; 0 is the address */
    unsigned bit_index;
    uint8_t byte;
    bool sample;
} i2c;

static void after(gr_ns delay_ns, step *next) {
    i2c.on_timer = next;
    gr_timer_start(&i2c.timer, delay_ns);
}

static gr_ns jittered_ns(gr_ns phase_ns) {
    return phase_ns + (settings.jitter_ns ? gr_random_next(&i2c.random) % (settings.jitter_ns + 1) : 0);
}

static gr_ns half_bit_ns(void) { return jittered_ns(GR_S / 2 / settings.speed_hz); }

static gr_ns setup_ns(gr_ns least_ns) { return jittered_ns(settings.setup_ns ? settings.setup_ns : least_ns); }

static void let_go(void) {
    i2c.on_rise = NULL;
    i2c.free_since_ns = model_now_ns();
    wires_pull_both(PARTY_FAR, false, false);
}

static void finish(int status) {
    let_go();
    i2c.status = status;
    i2c.on_done();
}

static void give_up_stuck(void) { finish(GR_I2C_BUS_STUCK); }

static void give_up_stretched(void) { finish(i2c.job.recovers ? GR_I2C_BUS_STUCK : GR_I2C_TIMEOUT); }

static void await_scl(step *on_rise, step *on_timeout) {
    i2c.on_rise = wires.high[SCL] ? NULL : on_rise;
    if (i2c.on_rise) after(i2c.timeout_ns, on_timeout);
    else after(0, on_rise);
}

static void on_wires(wire_event event) {
    if (event == SCL_ROSE && i2c.on_rise) after(0, i2c.on_rise);
}

static void clock_rose(void) {
    i2c.sample = wires.high[SDA];
    if (++i2c.clock_count == settings.reset_at_bit) after(half_bit_ns(), i2c.on_reset_bit);
    else i2c.after_clock();
}

static void release_scl(void) {
    wires_pull(SCL, PARTY_FAR, false);
    await_scl(clock_rose, give_up_stretched);
}

/* The low half of a clock. SDA changes with the fall, and on_high runs at the real rise. */
static void clock_out(bool sda_high, step *on_high) {
    gr_ns low_pause_ns = 0;
    i2c.high_pause_ns = 0;
    if (settings.pause_ns && gr_random_next(&i2c.random) % BITS_PER_PAUSE == 0)
        *(gr_random_next(&i2c.random) & 1 ? &low_pause_ns : &i2c.high_pause_ns) = settings.pause_ns;
    i2c.after_clock = on_high;
    wires_pull_both(PARTY_FAR, true, !sda_high);
    after(half_bit_ns() + low_pause_ns, release_scl);
}

static void make_stop(void) {
    wires_pull(SDA, PARTY_FAR, false);
    finish(i2c.job.recovers && !wires.high[SDA] ? GR_I2C_BUS_STUCK : i2c.outcome);
}

static void set_up_stop(void) { after(setup_ns(STOP_SETUP_NS) + i2c.high_pause_ns, make_stop); }

static void stop(int outcome) {
    i2c.outcome = outcome;
    clock_out(false, set_up_stop);
}

static void begin_bit(void);

static void begin_byte(void) {
    if (i2c.position == 0) i2c.byte = (uint8_t)(i2c.job.address << 1 | i2c.reading);
    else i2c.byte = i2c.reading ? 0xFF : i2c.job.tx[i2c.position - 1];
    i2c.bit_index = 0;
    begin_bit();
}

static void make_start(void) {
    if (!wires.high[SDA]) {
        finish(GR_I2C_ARBITRATION_LOST);
        return;
    }
    i2c.position = 0;
    wires_pull(SDA, PARTY_FAR, true);
    after(setup_ns(START_HOLD_NS), begin_byte);
}

static void set_up_repeated_start(void) { after(setup_ns(START_SETUP_NS) + i2c.high_pause_ns, make_start); }

static bool is_receiving(void) { return i2c.reading && i2c.position > 0; }

static void end_byte(void) {
    if (is_receiving()) i2c.job.rx[i2c.position - 1] = i2c.byte;
    if (!is_receiving() && i2c.sample) {
        stop(i2c.position == 0 ? GR_I2C_NACK_ADDRESS : GR_I2C_NACK_DATA);
    } else if (i2c.position++ < (i2c.reading ? i2c.job.rx_count : i2c.job.tx_count)) {
        begin_byte();
    } else if (!i2c.reading && i2c.job.rx_count > 0) {
        i2c.reading = true;
        clock_out(true, set_up_repeated_start);
    } else {
        stop(GR_I2C_OK);
    }
}

static void hold_bit(void) {
    const bool is_ack = i2c.bit_index++ == 8;
    const bool is_ours = is_ack == is_receiving();
    if (is_ours && !wires_pulled_by(SDA, PARTY_FAR) && !i2c.sample) {
        finish(GR_I2C_ARBITRATION_LOST);
        return;
    }
    if (!is_ack) i2c.byte = (uint8_t)(i2c.byte << 1 | i2c.sample);
    after(half_bit_ns() + i2c.high_pause_ns, is_ack ? end_byte : begin_bit);
}

static void begin_bit(void) {
    const bool acknowledges = is_receiving() && i2c.position < i2c.job.rx_count;
    clock_out(i2c.bit_index < 8 ? i2c.byte & 0x80 : !acknowledges, hold_bit);
}

static void next_recovery_clock(void);

static void hold_recovery_clock(void) { after(half_bit_ns() + i2c.high_pause_ns, next_recovery_clock); }

static void next_recovery_clock(void) {
    if (i2c.bit_index++ < RECOVERY_CLOCKS) clock_out(true, hold_recovery_clock);
    else stop(GR_I2C_OK);
}

static void claim_bus(void);

static void await_free_bus(void) { after(setup_ns(BUS_FREE_NS), claim_bus); }

static void claim_bus(void) {
    if (!wires.high[SCL]) await_scl(await_free_bus, give_up_stuck);
    else if (i2c.job.recovers) next_recovery_clock();
    else if (!wires.high[SDA]) give_up_stuck();
    else make_start();
}

void controller_start(controller_job job) {
    i2c.job = job;
    i2c.status = CONTROLLER_BUSY;
    i2c.reading = job.tx_count == 0 && job.rx_count > 0;
    i2c.bit_index = 0;
    i2c.on_timer = claim_bus;
    model_timer_start_at(&i2c.timer, i2c.free_since_ns + setup_ns(BUS_FREE_NS));
}

int controller_status(void) { return i2c.status; }

void controller_set_timeout_ns(gr_ns timeout_ns) { i2c.timeout_ns = timeout_ns; }

void controller_reset(void) {
    gr_timer_stop(&i2c.timer);
    i2c.timeout_ns = DEFAULT_TIMEOUT_NS;
    let_go();
}

static void on_timer(void *context) {
    (void)context;
    i2c.on_rise = NULL;
    i2c.on_timer();
}

void controller_init(void (*on_done)(void), void (*on_reset_bit)(void)) {
    i2c.on_done = on_done;
    i2c.on_reset_bit = on_reset_bit;
    i2c.random = gr_random_split(&model_rig->random);
    model_timer_init(&i2c.timer, on_timer, NULL);
    wires_watch(on_wires);
}
