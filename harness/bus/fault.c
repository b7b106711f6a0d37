#include "bus/fault.h"

#define DEFAULT_STRETCH_NS (50 * GR_MS) /* past the default time-out */

const char *const gr_fault_kind_names[] = {
    "nack_address", "nack_data",  "bad_crc",  "flip_bit",         "all_ones",   "stretch",          "stuck_sda",
    "stuck_scl",    "lost_write", "lost_ack", "arbitration_lost", "chip_reset", "controller_reset", NULL};

gr_fault_spec gr_fault_spec_default(gr_fault_kind kind) {
    return (gr_fault_spec){
        .kind = kind,
        .register_code = GR_NO_REGISTER,
        .direction = GR_READ_WRITE,
        .nth = 1,
        .times = 1,
        .rate = 1,
        .byte = GR_USUAL_BYTE,
        .duration_ns = kind == GR_FAULT_STRETCH ? DEFAULT_STRETCH_NS : GR_NEVER,
    };
}

static size_t first_reply_position(const gr_transfer_plan *plan) {
    return plan->written_count ? plan->written_count + 2 : 1;
}

static size_t usual_position(gr_fault_kind kind, const gr_transfer_plan *plan) {
    const size_t data_start = plan->reply_count ? first_reply_position(plan) : 1;
    switch (kind) {
    case GR_FAULT_NACK_DATA:
    case GR_FAULT_LOST_WRITE: return 1;
    case GR_FAULT_LOST_ACK: return plan->written_count;
    case GR_FAULT_BAD_CRC: return data_start + plan->meaning.crc_offset;
    case GR_FAULT_FLIP_BIT: return data_start + plan->meaning.value_offset;
    case GR_FAULT_ALL_ONES:
    case GR_FAULT_STRETCH:
    case GR_FAULT_CONTROLLER_RESET: return data_start;
    default: return 0;
    }
}

static bool can_hit(gr_fault_kind kind, const gr_transfer_plan *plan, size_t position) {
    const size_t first_reply = first_reply_position(plan);
    const bool written = position >= 1 && position <= plan->written_count;
    const bool replied = position >= first_reply && position < first_reply + plan->reply_count;
    const bool address = position == 0 || (plan->reply_count && position == first_reply - 1);
    switch (kind) {
    case GR_FAULT_NACK_ADDRESS: return address;
    case GR_FAULT_NACK_DATA: return written;
    case GR_FAULT_LOST_WRITE:
    case GR_FAULT_LOST_ACK: return written && plan->meaning.is_write;
    case GR_FAULT_BAD_CRC: return plan->meaning.has_crc && (written || replied);
    case GR_FAULT_FLIP_BIT: return written || replied;
    case GR_FAULT_ALL_ONES: return replied;
    case GR_FAULT_CHIP_RESET: return plan->device && (address || written || replied);
    default: return address || written || replied;
    }
}

/* The first stage at which enough is known to aim this fault. */
static gr_plan_stage stage_for(const gr_fault_spec *spec) {
    if (spec->direction != GR_READ_WRITE) return GR_PLAN_LATE;
    if (spec->register_code != GR_NO_REGISTER)
        return spec->kind == GR_FAULT_NACK_DATA && spec->byte <= 1 ? GR_PLAN_NAMED : GR_PLAN_LATE;
    switch (spec->kind) {
    case GR_FAULT_BAD_CRC:
    case GR_FAULT_ALL_ONES:
    case GR_FAULT_LOST_WRITE:
    case GR_FAULT_LOST_ACK: return GR_PLAN_LATE;
    case GR_FAULT_FLIP_BIT:
    case GR_FAULT_STRETCH:
    case GR_FAULT_CONTROLLER_RESET: return spec->byte == 0 || spec->byte == 1 ? GR_PLAN_EARLY : GR_PLAN_LATE;
    default: return spec->byte <= 1 ? GR_PLAN_EARLY : GR_PLAN_LATE;
    }
}

bool gr_fault_aim(gr_fault *fault, const gr_transfer_plan *plan) {
    const gr_fault_spec *spec = &fault->spec;
    if (plan->stage != GR_PLAN_WHOLE && plan->stage != stage_for(spec)) return false;
    if (spec->device && spec->device != plan->device) return false;
    if (spec->register_code != GR_NO_REGISTER && spec->register_code != plan->meaning.register_code) return false;
    if (!(spec->direction & (plan->meaning.is_write ? GR_WRITE : GR_READ))) return false;

    fault->position = spec->byte == GR_USUAL_BYTE ? usual_position(spec->kind, plan) : (size_t)spec->byte;
    if (spec->byte == GR_USUAL_BYTE && fault->position < plan->position) fault->position = plan->position;
    return fault->position >= plan->position && can_hit(spec->kind, plan, fault->position) &&
           gr_fault_takes_chance(fault);
}

bool gr_fault_takes_chance(gr_fault *fault) {
    if (++fault->matched_count < fault->spec.nth) return false;
    return fault->spec.rate >= 1 || gr_random_unit(&fault->random) < fault->spec.rate;
}

void gr_fault_count_hit(gr_fault *fault, gr_ns now_ns) {
    const gr_fault_spec *spec = &fault->spec;
    const bool holds_line = gr_fault_holds_a_line(spec->kind);
    if (fault->fired_count++ == 0 && !holds_line && spec->duration_ns != GR_NEVER)
        fault->expires_ns = now_ns + spec->duration_ns;
}
