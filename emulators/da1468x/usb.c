/* VBUS comparators and their interrupt, and the port detector of USB Battery Charging 1.2. */
#include "da1468x/state.h"

#define BATTERY_OK_MV 1700
#define VBUS_LOW_MV 3400
#define VBUS_HIGH_MV 4000
#define DETECTOR_EVENT (1 << 11)

enum {
    VBAT_OK = 1 << 1,
    VBUS_AVAILABLE = 1 << 2,
    NEWBAT = 1 << 3,
    LDO_VBAT_OK = 1 << 4,
    LDO_USB_OK = 1 << 5,
    VDD_OK = 1 << 7,
    VBUS_HIGH = 1 << 11,
    VBUS_LOW = 1 << 12
};
enum { USB_CHARGE_ON, IDP_SRC_ON, VDP_SRC_ON, VDM_SRC_ON };
enum { DCP_DET = 1 << 0, CHG_DET = 1 << 1, DP_VAL = 1 << 2, DM_VAL = 1 << 3, DP_VAL2 = 1 << 4, DM_VAL2 = 1 << 5 };
enum { FALLING_EDGE, RISING_EDGE };

static bool has_vbus(const da_chip *da) { return gr_stage_vbus_mv(&da->stage) > VBUS_LOW_MV; }

uint16_t gr_da_analogue_status(const da_chip *da) {
    const double vbus_mv = gr_stage_vbus_mv(&da->stage);
    const double vbat_mv = gr_stage_vbat_mv(&da->stage);
    unsigned status = VDD_OK | (has_vbus(da) ? VBUS_LOW | LDO_USB_OK : LDO_VBAT_OK);
    if (vbat_mv > BATTERY_OK_MV) status |= VBAT_OK;
    if (vbus_mv > vbat_mv) status |= VBUS_AVAILABLE;
    if (vbus_mv > VBUS_HIGH_MV) status |= VBUS_HIGH;
    if (da->saw_new_battery) status |= NEWBAT;
    return (uint16_t)status;
}

/* A PS/2 port pulls both lines up, and our proprietary charger holds D+ at 2.0 V and D- at 2.7 V. Both pass for a DCP.
 */
static unsigned detector_status(const da_chip *da) {
    const gr_port port = (gr_port)da->options.stage.port;
    const bool biased = port == GR_PORT_PS2 || port == GR_PORT_PROPRIETARY;
    unsigned status = 0;
    if (!da_bit(da, DA_USB_CHARGER_CTRL, USB_CHARGE_ON)) return 0;

    if (biased) status = DP_VAL | DM_VAL | DM_VAL2 | (port == GR_PORT_PS2 ? DP_VAL2 : 0);
    if (port == GR_PORT_NONE && da_bit(da, DA_USB_CHARGER_CTRL, IDP_SRC_ON)) status = DP_VAL | DP_VAL2;
    if (da_bit(da, DA_USB_CHARGER_CTRL, VDP_SRC_ON) && (biased || port == GR_PORT_CDP || port == GR_PORT_DCP))
        status |= CHG_DET;
    if (da_bit(da, DA_USB_CHARGER_CTRL, VDM_SRC_ON) && (biased || port == GR_PORT_DCP)) status |= DCP_DET;
    return status;
}

void gr_da_usb_update(da_chip *da) {
    const bool vbus = has_vbus(da);
    if (vbus != da->had_vbus && da_bit(da, DA_VBUS_IRQ_MASK, vbus ? RISING_EDGE : FALLING_EDGE))
        da->vbus_interrupt = true;
    da->had_vbus = vbus;

    const bool battery = da->chip.wiring.cell->placement == GR_CELL_INSERTED;
    da->saw_new_battery |= battery && !da->had_battery;
    da->had_battery = battery;

    const uint16_t status = (uint16_t)detector_status(da);
    if (status != da->value[DA_USB_CHARGER_STAT]) da->value[DA_USB_MAEV] |= DETECTOR_EVENT;
    da->value[DA_USB_CHARGER_STAT] = status;

    da_interrupt(da, DA_PIN_VBUS_IRQ, da->vbus_interrupt);
    da_interrupt(da, DA_PIN_USB_IRQ, da->value[DA_USB_MAEV] & da->value[DA_USB_MAMSK]);
}
