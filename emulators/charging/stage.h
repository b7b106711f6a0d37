/* What both chargers are built on: a source on VBUS, and a linear CC/CV regulator into the cell. */
#ifndef GR_CHARGING_STAGE_H
#define GR_CHARGING_STAGE_H

#include "cell/cell.h"
#include "sim/chip.h"

typedef enum gr_port { GR_PORT_NONE, GR_PORT_SDP, GR_PORT_CDP, GR_PORT_DCP, GR_PORT_PS2, GR_PORT_PROPRIETARY } gr_port;

/* The first member of a charger's options. */
typedef struct gr_stage_options {
    double port, source_mv, source_limit_ma, vbus_shorted;
    double voltage_error_pct, current_error_pct;
} gr_stage_options;

extern const char *const gr_port_names[];

/* clang-format off */
#define GR_STAGE_FIELD(member) GR_OPTION_FIELD(gr_stage_options, member)
#define GR_STAGE_OPTION_ROWS                                                                                 \
    {GR_STAGE_FIELD(port), GR_OPTION_CHOICE, GR_PORT_NONE, .choices = gr_port_names, .live = true,           \
     .help = "What is plugged in. chip:plug and chip:unplug set it."},                                       \
    {GR_STAGE_FIELD(source_mv), GR_OPTION_NUMBER, 0, 0, 20000, .live = true,                                 \
     .help = "The source's voltage; 0 for that of its kind."},                                               \
    {GR_STAGE_FIELD(source_limit_ma), GR_OPTION_NUMBER, 0, 0, 10000, .live = true,                           \
     .help = "The most that the source gives; 0 for that of its kind."},                                     \
    {GR_STAGE_FIELD(vbus_shorted), GR_OPTION_FLAG, 0, 0, 1, .live = true,                                    \
     .help = "A short from VBUS to ground."},                                                                \
    {GR_STAGE_FIELD(voltage_error_pct), GR_OPTION_NUMBER, 0, -50, 50, .live = true,                          \
     .help = "Error of the regulator's voltage, for tolerance or for a broken part."},                       \
    {GR_STAGE_FIELD(current_error_pct), GR_OPTION_NUMBER, 0, -100, 10000, .live = true,                      \
     .help = "Error of the regulator's current."}

/* The first rows of a charger's rules. */
enum { GR_STAGE_RULE_VOLTAGE, GR_STAGE_RULE_CURRENT, GR_STAGE_RULE_SOURCE, GR_STAGE_RULE_VBUS, GR_STAGE_RULE_COUNT };
#define GR_STAGE_RULE_ROWS                                                                                   \
    {"voltage_too_high", GR_WARNING, .rests_on = GR_ON_BOARD,                                                \
     .problem = "charging was set to {value} mV, more than this cell takes",                                 \
     "Use the cell's own charge voltage, and never charge a primary cell", "charging note, Table 2"},        \
    {"current_too_high", GR_WARNING, .rests_on = GR_ON_BOARD,                                                \
     .problem = "charging was set to {value} mA, over 1.5C for this cell",                                   \
     "Charge at about 70 % of the capacity", "charging note, Table 2"},                                      \
    {"source_overloaded", GR_WARNING, .rests_on = GR_ON_CELL,                                                \
     .problem = "charging was set above the {value} mA that the source gives",                               \
     "Detect the port; one that has not enumerated gives 100 mA", "charging note, section 5.2"},             \
    {"vbus_out_of_range", GR_WARNING, .rests_on = GR_ON_CELL,                                                \
     .problem = "charging ran from {value} mV on VBUS",                                                      \
     "Keep VBUS between 4.2 and 5.75 V", "charging note, section 5.2"}
/* clang-format on */

typedef struct gr_stage {
    gr_chip *chip;
    const gr_stage_options *options;
    gr_load output;
    double set_mv, set_ma; /* the current is 0 while it is off */
    unsigned broken_rules;
} gr_stage;

void gr_stage_init(gr_stage *stage, gr_chip *chip, const gr_stage_options *options);

/* Call it again after a change to the options. The cell's listeners run inside it. */
void gr_stage_regulate(gr_stage *stage, double set_mv, double set_ma);

double gr_stage_vbus_mv(const gr_stage *stage);

/* The node that the regulator drives. With the cell cut off, that is the regulator's own output. */
static inline double gr_stage_vbat_mv(const gr_stage *stage) { return gr_cell_voltage_mv(stage->chip->wiring.cell); }

static inline double gr_stage_current_ma(const gr_stage *stage) { return stage->output.supplied_ma; }
static inline bool gr_stage_is_on(const gr_stage *stage) { return stage->output.source_ma > 0; }

/* True when the voltage loop, rather than the current loop or a weak source, holds the current down. */
bool gr_stage_is_in_cv(const gr_stage *stage);

/* The regulator's own test: under a tenth of its setting. */
static inline bool gr_stage_has_tapered(const gr_stage *stage) {
    return gr_stage_is_in_cv(stage) && gr_stage_current_ma(stage) < stage->set_ma / 10;
}

/* The pack's thermistor, which is open when the pack is out. */
double gr_stage_thermistor_ohm(const gr_stage *stage);

#endif
