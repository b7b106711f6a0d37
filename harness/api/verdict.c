/* Violations, and what a rig holds against its test, for <gaugerig/test.h>. */
#include <inttypes.h>
#include <string.h>

#include "api/names.h"
#include "api/rig.h"
#include "catalogue.h"
#include "firmware/rules.h"
#include "observers/event_line.h"

#define TRAFFIC_LINES 12

/* Variants share their rules, so a rule alone does not say whose it is. */
typedef struct {
    const char *owner;
    const gr_rule *rule;
} owned_rule;

static bool find_in_table(const char *owner, const gr_rule_table *table, unsigned variant, const char *name,
                          owned_rule *found) {
    gr_name_search search = {.what = "rule", .wanted = name};
    for (size_t i = 0; table && i < table->count; i++) {
        gr_text full_name = {0};
        gr_text_add(&full_name, "%s.%s", owner, table->rows[i].name);
        *found = (owned_rule){owner, &table->rows[i]};
        if (gr_variant_has(variant, found->rule->variants) && gr_name_offer(&search, full_name.chars)) return true;
    }
    return gr_name_refuse(&search);
}

static bool find_rule(const char *name, owned_rule *found) {
    if (!name || !strchr(name, '.'))
        return gr_api_refuse("a rule is named as \"CHIP.RULE\", not %.80s", name ? name : "NULL");
    gr_text owner = {0};
    gr_text_add(&owner, "%.*s", (int)strcspn(name, "."), name);
    gr_name_search search = {.what = "chip", .wanted = owner.chars};
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        if (gr_name_offer(&search, (*type)->name))
            return find_in_table((*type)->name, (*type)->rules, (*type)->variant, name, found);
    }
    return gr_name_offer(&search, GR_PORT_RULE_OWNER)
               ? find_in_table(GR_PORT_RULE_OWNER, &gr_port_rules, 1, name, found)
               : gr_name_refuse(&search);
}

static bool breaks(const gr_violation *violation, const owned_rule *rule) {
    return violation->report.rule == rule->rule && strcmp(violation->owner, rule->owner) == 0;
}

uint64_t gr_test_violation_count(const gr_test_rig *rig, const char *rule) {
    owned_rule wanted = {"", NULL};
    if (!gr_api_enter(__func__, rig) || (rule && !find_rule(rule, &wanted))) return 0;
    uint64_t count = 0;
    const gr_violations *all = &rig->rig->violations;
    for (size_t i = 0; i < all->count; i++) {
        if (!rule || breaks(&all->list[i], &wanted)) count += all->list[i].count;
    }
    return count;
}

void gr_test_allow_violation(gr_test_rig *rig, const char *rule) {
    owned_rule found = {"", NULL};
    if (!gr_api_enter(__func__, rig) || !find_rule(rule, &found)) return;
    owned_rule *allowed = gr_rig_allocate(rig->rig, sizeof *allowed);
    *allowed = found;
    gr_list_add(&rig->allowed_rules, allowed);
}

static void say_violation(const gr_violation *violation) {
    const gr_rule *rule = violation->report.rule;
    gr_text problem = {0};
    gr_violation_describe(violation, &problem);
    gr_api_say("%s.%s at %.3f s: %s. %s (%s).", violation->owner, rule->name, gr_ns_to_s(violation->time_ns),
               problem.chars, rule->advice, rule->reference);
}

const char *gr_test_violation(const gr_test_rig *rig, size_t index) {
    if (!gr_api_enter(__func__, rig) || index >= rig->rig->violations.count) return NULL;
    say_violation(&rig->rig->violations.list[index]);
    return gr_api_message();
}

/* Only the first of each rule has a lead-up, so a rule that is broken often is reported once. */
static bool counts_against_test(const gr_test_rig *rig, const gr_violation *violation, gr_severity severity) {
    for (size_t i = 0; i < rig->allowed_rules.count; i++) {
        if (breaks(violation, rig->allowed_rules.items[i])) return false;
    }
    return violation->by_firmware && violation->lead_up && violation->report.rule->severity == severity;
}

void gr_api_print_warnings(const gr_test_rig *rig) {
    const gr_violations *all = &rig->rig->violations;
    for (size_t i = 0; i < all->count; i++) {
        if (!counts_against_test(rig, &all->list[i], GR_WARNING)) continue;
        gr_api_start_message("gr_test_end");
        say_violation(&all->list[i]);
        fprintf(stderr, "gaugerig: warning: %s\n", gr_api_message());
    }
}

bool gr_api_say_problems(const gr_test_rig *rig) {
    const gr_violations *all = &rig->rig->violations;
    for (size_t i = 0; i < all->count; i++) {
        if (!counts_against_test(rig, &all->list[i], GR_ERROR)) continue;
        say_violation(&all->list[i]);
        gr_api_say("\n");
    }
    for (size_t i = 0; i < rig->parts[GR_PART_FAULT].count; i++) {
        const gr_test_fault *armed = rig->parts[GR_PART_FAULT].items[i];
        if (armed->fault->fired_count == 0)
            gr_api_say("the fault \"%s\" never fired, and %" PRIu64 " transfers matched it.\n",
                       armed->description.chars, armed->fault->matched_count);
    }
    return gr_api_message()[0] != '\0';
}

static void say_event(const gr_event *event) {
    gr_text line = {0};
    gr_format_event(&line, event);
    gr_api_say("\n%s", line.chars);
}

void gr_api_say_traffic(const gr_test_rig *rig) {
    const gr_violations *all = &rig->rig->violations;
    for (const gr_violation *violation = all->list; violation && violation < all->list + all->count; violation++) {
        if (rig->has_halted || !counts_against_test(rig, violation, GR_ERROR)) continue;
        gr_api_say("Traffic up to the first broken rule:");
        for (size_t i = 0; i < violation->lead_up_count; i++) say_event(&violation->lead_up[i]);
        return;
    }
    const gr_trace *trace = &rig->rig->trace;
    const size_t count = gr_trace_count(trace);
    gr_api_say(count ? "Recent traffic:" : "There was no traffic.");
    for (size_t i = count > TRAFFIC_LINES ? count - TRAFFIC_LINES : 0; i < count; i++) say_event(gr_trace_at(trace, i));
}
