/* The chip's description, and the register accesses that reach its four blocks. */
#include "da1468x/da1468x.h"

#include "da1468x/state.h"

static unsigned index_of(const gr_register *row) { return (unsigned)(row - gr_da_registers.rows); }

static void update(gr_chip *chip) {
    da_chip *da = da_chip_of(chip);
    gr_da_charger_update(da);
    gr_da_usb_update(da);
    gr_da_counter_update(da);
}

static void on_event(void *context) { update(context); }

static uint32_t peek(const gr_chip *chip, const gr_register *row) {
    const da_chip *da = (const da_chip *)chip;
    const unsigned index = index_of(row);
    if (index == DA_ANA_STATUS) return gr_da_analogue_status(da);
    if (index == DA_CHARGER_STATUS) return gr_da_charger_status(da);
    if (index >= DA_SOC_CHARGE_CNTR1 && index <= DA_SOC_STATUS) return gr_da_counter_value(da, index);
    return da->value[index];
}

static uint16_t read_register(gr_chip *chip, const gr_register *row) {
    da_chip *da = da_chip_of(chip);
    if (index_of(row) == DA_GP_ADC_RESULT) gr_da_adc_before_read(da);
    const uint16_t value = (uint16_t)peek(chip, row);
    if (index_of(row) == DA_USB_MAEV) {
        da->value[DA_USB_MAEV] = 0;
        gr_da_usb_update(da);
    }
    return value;
}

static void write_register(gr_chip *chip, const gr_register *row, uint16_t value) {
    da_chip *da = da_chip_of(chip);
    const unsigned index = index_of(row);
    const uint16_t previous = da->value[index];
    if (row->access == GR_READ) da_report(da, DA_RULE_READ_ONLY, index, value);
    else if (index == DA_GP_ADC_CLEAR_INT) gr_da_adc_clear_interrupt(da);
    else if (index == DA_VBUS_IRQ_CLEAR) da->vbus_interrupt = false;
    else da->value[index] = value;

    if (index == DA_GP_ADC_CTRL) gr_da_adc_control_written(da, previous);
    if ((index == DA_CHARGER_CTRL1 || index == DA_CHARGER_CTRL2) && value != previous) gr_da_charger_check_settings(da);
    if (index < DA_GP_ADC_CTRL || index > DA_GP_ADC_RESULT) update(chip);
}

static void reset(gr_chip *chip) {
    da_chip *da = da_chip_of(chip);
    for (size_t i = 0; i < DA_REGISTER_COUNT; i++) da->value[i] = (uint16_t)gr_da_registers.rows[i].reset;
    da->counter = (da_counter){.since_ns = da_now_ns(da)};
    da->vbus_interrupt = da->saw_new_battery = false;
    da->had_battery = true;
    gr_timer_stop(&da->adc_timer);
    da_interrupt(da, DA_PIN_ADC_IRQ, false);
    update(chip);
}

static void start(gr_chip *chip) {
    da_chip *da = da_chip_of(chip);
    const double ambient_c = gr_option_or(da->options.ambient_c, chip->wiring.cell->options.temp_c);
    da->die = (da_die){ambient_c, ambient_c, da_now_ns(da), false};
    gr_stage_init(&da->stage, chip, &da->options.stage);
    gr_timer_init(&da->die_timer, chip->wiring.clock, on_event, chip);
    gr_timer_init(&da->adc_timer, chip->wiring.clock, gr_da_adc_finish, da);
    gr_listener_add(&chip->wiring.cell->on_change, &da->cell_listener, on_event, chip);
    reset(chip);
}

static const gr_mmio_target mmio = {read_register, write_register};

const gr_chip_type gr_da1468x = {
    .name = "da1468x",
    .variant = 1,
    .state_size = sizeof(da_chip),
    .options_offset = offsetof(da_chip, options),
    .needs_cell = true,
    .options = &gr_da_options,
    .registers = &gr_da_registers,
    .rules = &gr_da_rules,
    .pins = {[DA_PIN_VBUS_IRQ] = {"VBUS_IRQ", true},
             [DA_PIN_USB_IRQ] = {"USB_IRQ", true},
             [DA_PIN_ADC_IRQ] = {"ADC_IRQ", true}},
    .mmio = &mmio,
    .start = start,
    .reset = reset,
    .options_changed = update,
    .peek = peek,
};
