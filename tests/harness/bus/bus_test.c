/* The bus against a chip of the tests' own, which shows that it needs nothing from a real one. */
#include <string.h>

#include "observers/event_line.h"
#include "unit.h"

typedef struct {
    gr_chip chip;
    struct mailbox_options {
        double address;
    } options;
    char seen[64];
    uint8_t stored;
} mailbox;

static gr_i2c_answer saw(gr_chip *chip, char event) {
    mailbox *box = (mailbox *)chip;
    const size_t length = strlen(box->seen);
    if (length + 1 < sizeof box->seen) box->seen[length] = event;
    return (gr_i2c_answer){.ack = true, .byte = box->stored};
}

static gr_i2c_answer on_start(gr_chip *chip, uint8_t address_byte, uint32_t speed_hz) {
    (void)speed_hz;
    return saw(chip, address_byte & 1 ? 'R' : 'W');
}

static gr_i2c_answer on_write(gr_chip *chip, uint8_t byte) {
    ((mailbox *)chip)->stored = byte;
    return saw(chip, 'w');
}

static gr_i2c_answer on_read(gr_chip *chip) { return saw(chip, 'r'); }
static void on_stop(gr_chip *chip) { saw(chip, 'P'); }
static void on_reset(gr_chip *chip) { saw(chip, '!'); }
static void on_power(gr_chip *chip) { (void)chip; }
static uint8_t address_of(const gr_chip *chip) { return (uint8_t)((const mailbox *)chip)->options.address; }

static gr_i2c_meaning decode(const gr_i2c_frame *frame) {
    return (gr_i2c_meaning){GR_NO_REGISTER, .is_write = frame->reply_count == 0};
}

static const gr_option option = {GR_OPTION_FIELD(struct mailbox_options, address), GR_OPTION_INTEGER, 0x20, 0, 0x7F};
static const gr_chip_type mailbox_type = {
    "mailbox",
    1,
    sizeof(mailbox),
    offsetof(mailbox, options),
    .options = &(const gr_option_table){&option, 1},
    .registers = &(const gr_register_table){.size_bytes = 1},
    .target = &(const gr_i2c_target){on_start, on_write, on_read, on_stop, .hears_general_call = true},
    .framing = &(const gr_i2c_framing){.decode = decode},
    .address = address_of,
    .start = on_power,
    .reset = on_reset,
};

static mailbox *add(gr_rig *rig, double address, gr_text *error) {
    const gr_device *device =
        gr_rig_add_chip(rig, &mailbox_type, (gr_chip_sources){0}, SETTINGS({"address", address}), error);
    return device ? (mailbox *)device->chip : NULL;
}

TEST(chips_share_a_bus_and_an_address_clash_is_refused) {
    gr_rig *rig = gr_rig_new(1);
    gr_text error = {0};
    const mailbox *first = add(rig, 0x20, &error);
    const mailbox *second = add(rig, 0x21, &error);
    ck_assert_ptr_null(add(rig, 0x21, &error));
    ck_assert_str_eq(error.chars, "address 0x21 is already taken by mailbox#2");

    uint8_t reply[2] = {0};
    ck_assert_int_eq(gr_controller_transfer(&rig->controller, 0x21, (uint8_t[]){7}, 1, reply, 2), GR_I2C_OK);
    ck_assert_uint_eq(reply[1], 7);
    ck_assert_int_eq(gr_controller_transfer(&rig->controller, 0x22, NULL, 0, NULL, 0), GR_I2C_NACK_ADDRESS);
    ck_assert_int_eq(gr_controller_transfer(&rig->controller, GR_I2C_GENERAL_CALL, (uint8_t[]){6}, 1, NULL, 0),
                     GR_I2C_OK);
    ck_assert_str_eq(first->seen, "WwP");
    ck_assert_str_eq(second->seen, "WwRrrPWwP");
    gr_rig_free(rig);
}
END_TEST

TEST(a_transfer_takes_nine_bits_a_byte_and_one_for_each_start_and_stop) {
    gr_rig *rig = gr_rig_new(1);
    gr_text error = {0};
    uint8_t reply[3];
    add(rig, 0x20, &error);
    gr_controller_transfer(&rig->controller, 0x20, (uint8_t[]){1}, 1, reply, 3);
    ck_assert_uint_eq(rig->clock.now_ns, (6 * 9 + 3) * 10 * GR_US);
    rig->bus.settings.speed_hz = 400000;
    gr_controller_transfer(&rig->controller, 0x20, NULL, 0, NULL, 0);
    ck_assert_uint_eq(rig->clock.now_ns, 570 * GR_US + (9 + 2) * 2500);
    gr_rig_free(rig);
}
END_TEST

static const struct {
    gr_fault_kind kind;
    int status;
    const char *seen;
} effects_on_a_write[] = {
    {GR_FAULT_NACK_ADDRESS, GR_I2C_NACK_ADDRESS, ""},
    {GR_FAULT_NACK_DATA, GR_I2C_NACK_DATA, "WP"},
    {GR_FAULT_FLIP_BIT, GR_I2C_OK, "WwwP"},
    {GR_FAULT_STRETCH, GR_I2C_TIMEOUT, "WP"},
    {GR_FAULT_STUCK_SDA, GR_I2C_BUS_STUCK, ""},
    {GR_FAULT_STUCK_SCL, GR_I2C_BUS_STUCK, ""},
    {GR_FAULT_LOST_WRITE, GR_I2C_OK, "WP"},
    {GR_FAULT_LOST_ACK, GR_I2C_NACK_DATA, "WwwP"},
    {GR_FAULT_ARBITRATION_LOST, GR_I2C_ARBITRATION_LOST, ""},
    {GR_FAULT_CHIP_RESET, GR_I2C_OK, "!WwwP"},
    {GR_FAULT_CONTROLLER_RESET, GR_I2C_CONTROLLER_RESET, "WP"},
};

SEEDED_TEST(each_fault_shows_the_controller_and_the_chip_their_sides, GR_COUNT(effects_on_a_write)) {
    gr_rig *rig = gr_rig_new(1);
    gr_text error = {0};
    const mailbox *box = add(rig, 0x20, &error);
    const gr_fault_spec spec = gr_fault_spec_default(effects_on_a_write[_i].kind);
    const gr_fault *fault = gr_rig_inject(rig, &spec);
    ck_assert_int_eq(gr_controller_transfer(&rig->controller, 0x20, (uint8_t[]){1, 2}, 2, NULL, 0),
                     effects_on_a_write[_i].status);
    ck_assert_str_eq(box->seen, effects_on_a_write[_i].seen);
    ck_assert_uint_eq(fault->fired_count, 1);
    gr_rig_free(rig);
}
END_TEST

SEEDED_TEST(after_any_faults_clearing_them_and_recovering_gives_a_working_bus, 200) {
    gr_random random = {(uint64_t)_i};
    gr_rig *rig = gr_rig_new(1);
    gr_text error = {0};
    gr_fault *faults[4];
    uint8_t bytes[100] = {0};
    add(rig, 0x20, &error);
    for (size_t i = 0; i < GR_COUNT(faults); i++) {
        gr_fault_spec spec = gr_fault_spec_default((gr_fault_kind)unit_below(&random, GR_FAULT_CONTROLLER_RESET + 1));
        spec.byte = (int32_t)unit_below(&random, 8) - 1;
        spec.times = GR_UNLIMITED;
        spec.rate = 0.5;
        faults[i] = gr_rig_inject(rig, &spec);
    }
    for (int i = 0; i < 30; i++) {
        const unsigned longest = i % 10 ? 4 : sizeof bytes;
        const size_t tx_count = unit_below(&random, longest);
        gr_controller_transfer(&rig->controller, i % 7 ? 0x20 : 0, bytes, tx_count, bytes,
                               unit_below(&random, longest));
        gr_text line = {0};
        gr_format_event(&line, gr_trace_at(&rig->trace, gr_trace_count(&rig->trace) - 1));
        ck_assert_ptr_nonnull(strstr(line.chars, "script"));
    }
    for (size_t i = 0; i < GR_COUNT(faults); i++) gr_bus_clear_fault(&rig->bus, faults[i]);
    ck_assert_int_eq(gr_controller_recover(&rig->controller), GR_I2C_OK);
    ck_assert_int_eq(gr_controller_transfer(&rig->controller, 0x20, (uint8_t[]){0x5A}, 1, bytes, 1), GR_I2C_OK);
    ck_assert_uint_eq(bytes[0], 0x5A);
    gr_rig_free(rig);
}
END_TEST
