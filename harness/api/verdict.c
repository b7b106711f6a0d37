/* Violations, and what a rig holds against its test, for <gaugerig/test.h>. */
#include <string.h>

#include "api/names.h"
#include "api/rig.h"
#include "catalogue.h"
#include "firmware/rules.h"
#include "observers/event_line.h"
#include "rig/verdict.h"

#define TRAFFIC_LINES 12

static bool is_in_table(const char *owner, const gr_rule_table *table, unsigned variant, const char *name) {
    gr_name_search search = {.what = "rule", .wanted = name};
    for (size_t i = 0; table && i < table->count; i++) {
        gr_text full_name = {0};
        gr_text_add(&full_name, "%s.%s", owner, table->rows[i].name);
        if (gr_variant_has(variant, table->rows[i].variants) && gr_name_offer(&search, full_name.chars)) return true;
    }
    return gr_name_refuse(&search);
}

static bool is_rule(const char *name) {
    if (!name || !strchr(name, '.'))
        return gr_api_refuse("a rule is named as \"CHIP.RULE\", not %.80s", name ? name : "NULL");
    gr_text owner = {0};
    gr_text_add(&owner, "%.*s", (int)strcspn(name, "."), name);
    gr_name_search search = {.what = "chip", .wanted = owner.chars};
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        if (gr_name_offer(&search, (*type)->name))
            return is_in_table((*type)->name, (*type)->rules, (*type)->variant, name);
    }
    return gr_name_offer(&search, GR_PORT_RULE_OWNER) ? is_in_table(GR_PORT_RULE_OWNER, &gr_port_rules, 1, name)
                                                      : gr_name_refuse(&search);
}

uint64_t gr_test_violation_count(const gr_test_rig *rig, const char *rule) {
    if (!gr_api_enter(__func__, rig) || (rule && !is_rule(rule))) return 0;
    return gr_violations_count(&rig->rig->violations, rule);
}

void gr_test_allow_violation(gr_test_rig *rig, const char *rule) {
    if (gr_api_enter(__func__, rig) && is_rule(rule)) gr_verdict_allow_rule(rig->rig, rule);
}

static void say_objection(const gr_objection *objection) {
    gr_api_say("%s", objection->message.chars);
    if (objection->advice.length) gr_api_say(" %s", objection->advice.chars);
}

const char *gr_test_violation(const gr_test_rig *rig, size_t index) {
    if (!gr_api_enter(__func__, rig) || index >= rig->rig->violations.count) return NULL;
    const gr_objection objection = gr_verdict_explain(&rig->rig->violations.list[index], 1);
    say_objection(&objection);
    return gr_api_message();
}

static void say_event(const gr_trace_entry *event) {
    gr_text line = {0};
    gr_format_event(&line, event);
    gr_api_say("\n%s", line.chars);
}

static void say_lead_up(const gr_violation_record *violation) {
    gr_api_say("Traffic up to the first broken rule:");
    for (size_t i = 0; i < violation->lead_up_count; i++) say_event(&violation->lead_up[i]);
}

void gr_api_say_recent_traffic(const gr_test_rig *rig) {
    const gr_trace *trace = &rig->rig->trace;
    const size_t count = gr_trace_count(trace);
    gr_api_say(count ? "Recent traffic:" : "There was no traffic.");
    for (size_t i = count > TRAFFIC_LINES ? count - TRAFFIC_LINES : 0; i < count; i++) say_event(gr_trace_at(trace, i));
}

static void take_objection(void *context, const gr_objection *objection) {
    const gr_violation_record **first_broken = context;
    if (objection->severity == GR_WARNING) {
        fprintf(stderr, "gaugerig: warning: %s %s\n", objection->message.chars, objection->advice.chars);
        return;
    }
    if (!*first_broken) *first_broken = objection->violation;
    say_objection(objection);
    gr_api_say("\n");
}

bool gr_api_judge(const gr_test_rig *rig) {
    const gr_violation_record *first_broken = NULL;
    gr_verdict_judge(rig->rig, take_objection, &first_broken);
    if (gr_api_message()[0] == '\0') return false;
    if (first_broken) say_lead_up(first_broken);
    else gr_api_say_recent_traffic(rig);
    return true;
}
