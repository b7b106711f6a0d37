#include "firmware/rules.h"

#include "sim/maths.h"

enum { RULE_UNWIRED_PIN, RULE_HUNG_ON_BUS };

static const gr_rule rules[] = {
    [RULE_UNWIRED_PIN] = {"unwired_pin", GR_WARNING,
                          .problem = "pin {value} is used as an input, but nothing is wired to it, so it is low",
                          "Wire it with the pins option of rig:firmware", "docs/guides/firmware.md"},
    [RULE_HUNG_ON_BUS] = {"hung_on_bus", GR_ERROR,
                          .problem = "the firmware is hung: it has waited {value} s for a bus line that is held low",
                          "Give each transfer a time-out; Arduino's Wire needs setWireTimeout",
                          "docs/guides/firmware.md"},
};

const gr_rule_table gr_port_rules = {rules, GR_COUNT(rules)};

static void report(const gr_firmware *firmware, unsigned rule, int64_t value) {
    const gr_report broken = {&rules[rule], GR_NO_REGISTER, value};
    gr_rig_report(firmware->rig, (gr_violation){GR_PORT_RULE_OWNER, NULL, broken, .by_firmware = true});
}

void gr_port_report_unwired_pin(const gr_firmware *firmware, unsigned pin) { report(firmware, RULE_UNWIRED_PIN, pin); }

void gr_port_report_hang(void *firmware) { report(firmware, RULE_HUNG_ON_BUS, (int64_t)gr_ns_to_s(GR_HANG_NS)); }
