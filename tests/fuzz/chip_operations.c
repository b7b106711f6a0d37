/* What the chip fuzzer can do to a chip and its cell, in any order. */
#include <string.h>

#include "chip_bench.h"

/* Options can ask for an event each microsecond, so a long wait ends after this many. */
#define MOST_EVENTS_PER_WAIT 64
#define LAST_NS (36500 * GR_DAY)

void fuzz_wait(fuzz_bench *bench, gr_ns length_ns) {
    gr_rig *rig = bench->rig;
    const gr_ns end_ns = gr_ns_min(rig->clock.now_ns + length_ns, LAST_NS);
    for (int i = 0; i < MOST_EVENTS_PER_WAIT && rig->clock.now_ns < end_ns; i++)
        gr_scheduler_wait(&rig->scheduler, gr_ns_min(gr_scheduler_next_ns(&rig->scheduler), end_ns));
}

static void check_answer(const fuzz_bench *bench, gr_i2c_answer answer) {
    fuzz_expect(bench, answer.stretch_ns < GR_DAY, "a stretch ends");
}

static void start(fuzz_bench *bench, uint8_t address_byte, uint32_t speed_hz) {
    check_answer(bench, bench->chip->type->target->start(bench->chip, address_byte, speed_hz));
}

static void write_byte(fuzz_bench *bench, uint8_t byte) {
    check_answer(bench, bench->chip->type->target->write(bench->chip, byte));
}

static void read_bytes(fuzz_bench *bench, size_t count) {
    for (size_t i = 0; i < count; i++) check_answer(bench, bench->chip->type->target->read(bench->chip));
}

static void stop(fuzz_bench *bench) { bench->chip->type->target->stop(bench->chip); }

static void transfer(fuzz_bench *bench, const uint8_t *bytes, size_t count, size_t reply_count) {
    start(bench, (uint8_t)(bench->device->address << 1), 100000);
    for (size_t i = 0; i < count; i++) write_byte(bench, bytes[i]);
    if (reply_count > 0) start(bench, (uint8_t)(bench->device->address << 1 | 1), 100000);
    read_bytes(bench, reply_count);
    stop(bench);
}

void fuzz_send(fuzz_bench *bench, const uint8_t *bytes, size_t count) {
    if (bench->chip->type->is_permanent) bench->chip->type->is_permanent(bytes, count);
    transfer(bench, bytes, count, 0);
}

static const gr_register *take_row(fuzz_bench *bench) {
    const gr_register_table *table = bench->chip->type->registers;
    return &table->rows[fuzz_take(bench, (unsigned)table->count)];
}

static uint32_t take_raw(fuzz_bench *bench, const gr_register *row) {
    const uint32_t word = fuzz_take(bench, 0x10000);
    const uint32_t least = (uint32_t)row->min;
    const uint32_t most = (uint32_t)row->max;
    const uint32_t values[] = {word, word % 8, 1U << word % 16, least, most, least + word % (most - least + 1), 0xFFFF};
    return values[fuzz_take(bench, GR_COUNT(values))] & 0xFFFF;
}

static void send_start(fuzz_bench *bench) {
    static const uint32_t speeds_hz[] = {100000, 400000, 1, 1000000, 5000000};
    const bool is_general_call = bench->chip->type->target->hears_general_call && fuzz_take(bench, 4) == 0;
    const unsigned address_byte = (unsigned)bench->device->address << 1 | fuzz_take(bench, 2);
    start(bench, (uint8_t)(is_general_call ? GR_I2C_GENERAL_CALL : address_byte),
          speeds_hz[fuzz_take(bench, GR_COUNT(speeds_hz))]);
}

static void send_bytes(fuzz_bench *bench) {
    for (unsigned count = 1 + fuzz_take(bench, 4); count > 0; count--)
        write_byte(bench, (uint8_t)(fuzz_take(bench, 2) ? fuzz_take(bench, 256) : (unsigned)take_row(bench)->code));
}

static void read_some(fuzz_bench *bench) { read_bytes(bench, (size_t)1 << fuzz_take(bench, 9)); }

static void read_register(fuzz_bench *bench) {
    const gr_chip_type *type = bench->chip->type;
    const gr_register *row = take_row(bench);
    if (type->mmio) {
        type->mmio->read(bench->chip, row);
        return;
    }
    const gr_i2c_request request = type->framing->read(bench->chip, (uint8_t)row->code);
    transfer(bench, request.bytes, request.written_count, request.reply_count);
}

static void write_register(fuzz_bench *bench) {
    const gr_chip_type *type = bench->chip->type;
    const gr_register *row = take_row(bench);
    const uint32_t raw = take_raw(bench, row);
    if (type->mmio) {
        type->mmio->write(bench->chip, row, (uint16_t)raw);
        return;
    }
    gr_i2c_request request = type->framing->write(bench->chip, (uint8_t)row->code, raw);
    const unsigned damaged_bit = fuzz_take(bench, 256);
    if (damaged_bit < 8 * request.written_count) request.bytes[damaged_bit / 8] ^= (uint8_t)(1U << damaged_bit % 8);
    fuzz_send(bench, request.bytes, request.written_count);
}

/* Through the bus, whose traces and faults decode whatever they are given. */
static void transfer_on_bus(fuzz_bench *bench) {
    uint8_t bytes[8];
    uint8_t reply[64];
    const size_t count = fuzz_take(bench, sizeof bytes + 1);
    for (size_t i = 0; i < count; i++) bytes[i] = (uint8_t)fuzz_take(bench, i == 0 ? 0x40 : 0x100);
    gr_controller_transfer(&bench->rig->controller, bench->device->address, bytes, count, reply,
                           fuzz_take(bench, sizeof reply + 1));
}

static void say_phrase(fuzz_bench *bench) {
    if (strcmp(bench->chip->type->name, "bq35100") == 0) fuzz_say_bq35100_phrase(bench);
    else write_register(bench);
}

static void pass_time(fuzz_bench *bench) {
    static const gr_ns units_ns[] = {GR_US, GR_MS, GR_MS, 20 * GR_MS, 20 * GR_MS, GR_S, 60 * GR_S, GR_DAY};
    const gr_ns unit_ns = units_ns[fuzz_take(bench, GR_COUNT(units_ns))];
    fuzz_wait(bench, unit_ns * fuzz_take(bench, 256));
}

static void set_chip_option(fuzz_bench *bench) {
    const gr_option_table *table = bench->chip->type->options;
    const gr_option *option = &table->rows[fuzz_take(bench, (unsigned)table->count)];
    const gr_setting settings[2] = {fuzz_take_setting(bench, &(gr_option_table){option, 1})};
    if (option->live) gr_rig_set_chip(bench->device, settings, &(gr_text){0});
}

static void set_cell_option(fuzz_bench *bench) {
    const gr_option *option = &gr_cell_option_table.rows[fuzz_take(bench, (unsigned)gr_cell_option_table.count)];
    const gr_setting settings[2] = {fuzz_take_setting(bench, &(gr_option_table){option, 1})};
    if (option->live) gr_rig_set_cell(bench->cell, settings, &(gr_text){0});
}

static void set_usual_load(fuzz_bench *bench) {
    const double load_ma = fuzz_take(bench, 256) - 64.0;
    const gr_setting settings[3] = {{"load_ma", load_ma}, {"soc_pct", fuzz_take(bench, 101)}};
    gr_rig_set_cell(bench->cell, settings, &(gr_text){0});
}

static void program_flash(fuzz_bench *bench) {
    const gr_flash_type *type = bench->chip->type->flash;
    if (!type) return;
    const gr_flash_field *field = &type->fields[fuzz_take(bench, (unsigned)type->field_count)];
    const size_t offset = (size_t)(field->address - type->first_address);
    memset(type->open(bench->chip).bytes + offset, (int)fuzz_take(bench, 3) - 1, field->size_bytes);
    type->changed(bench->chip, offset, field->size_bytes);
}

static void arm_chip_fault(fuzz_bench *bench) {
    const char *const *faults = bench->chip->type->faults;
    gr_fault_spec spec = gr_fault_spec_default(GR_FAULT_IN_CHIP);
    if (!faults) return;
    while (faults[spec.chip_fault + 1] && fuzz_take(bench, 2)) spec.chip_fault++;
    spec.device = bench->device;
    gr_rig_inject(bench->rig, &spec);
}

/* Most of these stop the chip, so each is rarer than what undoes it. */
static void disturb(fuzz_bench *bench) {
    const unsigned pin = fuzz_take(bench, GR_CHIP_MAX_PINS);
    switch (fuzz_take(bench, 16)) {
    case 0: bench->chip->type->reset(bench->chip); break;
    case 1: gr_cell_place(bench->cell, fuzz_take(bench, 2) ? GR_CELL_REMOVED : GR_CELL_REVERSED); break;
    case 2: gr_cell_force(bench->cell, fuzz_take(bench, 30001) >> fuzz_take(bench, 4)); break;
    case 3: gr_pin_drive(&bench->chip->pins[pin], false); break;
    case 4: arm_chip_fault(bench); break;
    case 5: program_flash(bench); break;
    case 6:
    case 7: set_cell_option(bench); break;
    case 8:
    case 9: set_usual_load(bench); break;
    default:
        gr_cell_place(bench->cell, GR_CELL_INSERTED);
        gr_cell_force(bench->cell, GR_UNSET);
        for (size_t i = 0; i < GR_CHIP_MAX_PINS; i++) gr_pin_drive(&bench->chip->pins[i], true);
    }
}

void fuzz_operate(fuzz_bench *bench) {
    enum { FOR_ANY_PART = 4, FOR_REGISTERS = 9 };
    static void (*const operations[])(fuzz_bench *) = {
        pass_time,       pass_time,      disturb,        set_chip_option, read_register, read_register,
        write_register,  write_register, write_register, say_phrase,      say_phrase,    say_phrase,
        transfer_on_bus, send_start,     send_bytes,     read_some,       stop};
    const gr_chip_type *type = bench->chip->type;
    const unsigned count = type->target ? GR_COUNT(operations) : type->mmio ? FOR_REGISTERS : FOR_ANY_PART;
    operations[fuzz_take(bench, count)](bench);
}
