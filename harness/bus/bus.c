#include "bus/bus.h"

#include <string.h>

#include "bus/controller.h"

#define KIND(kind) (1U << (kind))

/* Kept out of line, so that a byte with no fault saves no registers for it. */
#define RARE __attribute__((cold, noinline))

void gr_bus_init(gr_bus *bus, gr_scheduler *scheduler, gr_events *events) {
    *bus =
        (gr_bus){.scheduler = scheduler, .clock = scheduler->clock, .events = events, .settings = {100000, 35 * GR_MS}};
}

gr_device *gr_bus_device_at(const gr_bus *bus, uint8_t address) {
    for (size_t i = 0; i < bus->device_count; i++) {
        if (bus->devices[i]->address == address) return bus->devices[i];
    }
    return NULL;
}

void gr_bus_arm(gr_bus *bus, gr_fault *fault) {
    gr_fault **link = &bus->armed;
    while (*link) link = &(*link)->next_armed;
    *link = fault;
}

static void emit_holds(const gr_bus *bus) {
    GR_EMIT(bus->events, GR_EVENT_HOLDS, .holds = {bus->scl.until_ns, bus->sda.until_ns});
}

void gr_bus_free_sda(gr_bus *bus) {
    bus->sda = (gr_held_line){0};
    emit_holds(bus);
}

void gr_bus_clear_fault(gr_bus *bus, gr_fault *fault) {
    fault->expires_ns = 0;
    fault->position = SIZE_MAX;
    if (bus->owner && (bus->sda.fault == fault || bus->scl.fault == fault))
        gr_scheduler_wake(bus->scheduler, bus->owner->task);
    if (bus->sda.fault == fault) bus->sda = (gr_held_line){0};
    if (bus->scl.fault == fault) bus->scl = (gr_held_line){0};
    emit_holds(bus);
}

static void aim_faults(gr_bus *bus, const gr_transfer_plan *plan) {
    gr_fault **last_aimed = &bus->aimed;
    if (!bus->armed || gr_bus_is_held(bus, &bus->sda)) return;
    while (*last_aimed) last_aimed = &(*last_aimed)->next_aimed;
    for (gr_fault **link = &bus->armed; *link;) {
        gr_fault *fault = *link;
        if (gr_fault_is_spent(fault, gr_bus_now_ns(bus))) {
            *link = fault->next_armed;
            continue;
        }
        if (gr_fault_aim(fault, plan)) {
            *last_aimed = fault;
            last_aimed = &fault->next_aimed;
        }
        link = &fault->next_armed;
    }
    *last_aimed = NULL;
}

static void open_record(gr_bus *bus, uint8_t address, bool by_firmware) {
    gr_transfer *transfer = &bus->transfer;
    gr_device *device = gr_bus_device_at(bus, address);
    memset(transfer, 0, offsetof(gr_transfer, written));
    transfer->device = bus->device = device;
    transfer->register_code = GR_NO_REGISTER;
    transfer->status = GR_I2C_IN_PROGRESS;
    transfer->address = address;
    transfer->is_write = true;
    transfer->by_firmware = by_firmware;
    if (device) device->last_used_by_firmware = by_firmware;

    bus->active = true;
    bus->start_ns = gr_bus_now_ns(bus);
    bus->position = 0;
    bus->wire_error = GR_I2C_OK;
    bus->target_count = 0;
    bus->aimed = NULL;
    GR_EMIT(bus->events, GR_EVENT_TRANSFER_START, .transfer = {transfer, bus->start_ns});
}

static void plan_transfer(gr_bus *bus, const gr_i2c_frame *frame, gr_plan_stage stage) {
    gr_device *device = bus->device;
    gr_i2c_meaning meaning = device ? device->chip->type->framing->decode(frame)
                                    : (gr_i2c_meaning){GR_NO_REGISTER, .is_write = frame->reply_count == 0};
    if (device) {
        const bool continues = frame->written_count == 0 && frame->reply_count > 0 && device->awaits_read;
        if (continues) meaning.register_code = device->selected_register;
        device->selected_register = meaning.register_code;
        device->awaits_read = !meaning.is_write && frame->reply_count == 0;
    }
    bus->transfer.register_code = meaning.register_code;
    bus->transfer.is_write = meaning.is_write;
    if (bus->armed)
        aim_faults(
            bus, &(gr_transfer_plan){device, meaning, frame->written_count, frame->reply_count, stage, bus->position});
}

void gr_bus_begin(gr_bus *bus, const gr_i2c_frame *frame, bool by_firmware) {
    open_record(bus, frame->address, by_firmware);
    if (!bus->device && frame->written && frame->written_count > 0 && frame->reply_count == 0)
        GR_EMIT(bus->events, GR_EVENT_MESSAGE, .message = frame);
    plan_transfer(bus, frame, GR_PLAN_WHOLE);
}

void gr_bus_begin_unplanned(gr_bus *bus, uint8_t address, bool by_firmware) {
    open_record(bus, address, by_firmware);
    aim_faults(bus, &(gr_transfer_plan){bus->device, .written_count = 1, .stage = GR_PLAN_EARLY});
}

void gr_bus_name_register(gr_bus *bus, int32_t code) {
    bus->transfer.register_code = code;
    aim_faults(
        bus, &(gr_transfer_plan){bus->device, {.register_code = code}, bus->position, 0, GR_PLAN_NAMED, bus->position});
}

void gr_bus_plan_late(gr_bus *bus, const gr_i2c_frame *frame) { plan_transfer(bus, frame, GR_PLAN_LATE); }

/* The next fault of these kinds that is aimed at the current byte, counted as fired. */
RARE static const gr_fault *strike(gr_bus *bus, unsigned kinds) {
    for (gr_fault *fault = bus->aimed; fault; fault = fault->next_aimed) {
        if (fault->position != bus->position || !(kinds & KIND(fault->spec.kind))) continue;
        fault->position = SIZE_MAX;
        gr_fault_count_hit(fault, gr_bus_now_ns(bus));
        bus->transfer.fault_kinds |= KIND(fault->spec.kind);
        return fault;
    }
    return NULL;
}

static bool has_struck(const gr_bus *bus, gr_fault_kind kind) { return bus->transfer.fault_kinds & KIND(kind); }

static void hold(gr_bus *bus, gr_held_line *line, gr_ns duration_ns, const gr_fault *fault) {
    const gr_ns until_ns = gr_clock_after(bus->clock, duration_ns);
    if (until_ns > line->until_ns) *line = (gr_held_line){until_ns, fault};
    emit_holds(bus);
}

static bool is_acked_on_wire(gr_bus *bus, int status) {
    if (status < GR_I2C_NACK_DATA) bus->wire_error = status;
    return status == GR_I2C_OK;
}

int gr_bus_before_byte(gr_bus *bus) {
    if (bus->wire_error) return bus->wire_error;
    if (bus->aimed) {
        const gr_fault *fault = NULL;
        if (strike(bus, KIND(GR_FAULT_CHIP_RESET))) {
            gr_chip *chip = bus->transfer.device->chip;
            chip->type->reset(chip);
        }
        if (strike(bus, KIND(GR_FAULT_ARBITRATION_LOST))) return GR_I2C_ARBITRATION_LOST;
        if ((fault = strike(bus, KIND(GR_FAULT_CONTROLLER_RESET)))) {
            /* The worst moment: the target is driving a 0 or an ACK, and waits for a clock that never comes. */
            if (bus->target_count) hold(bus, &bus->sda, bus->targets[0]->chip->bus_timeout_ns, fault);
            return GR_I2C_CONTROLLER_RESET;
        }
        if ((fault = strike(bus, KIND(GR_FAULT_STUCK_SDA)))) hold(bus, &bus->sda, fault->spec.duration_ns, fault);
        while ((fault = strike(bus, KIND(GR_FAULT_STRETCH) | KIND(GR_FAULT_STUCK_SCL))))
            hold(bus, &bus->scl, fault->spec.duration_ns, fault);
    }
    return gr_bus_is_held(bus, &bus->sda) ? GR_I2C_BUS_STUCK : GR_I2C_OK;
}

static gr_i2c_answer heed_stretch(gr_bus *bus, gr_i2c_answer answer) {
    if (answer.stretch_ns && !bus->wire) hold(bus, &bus->scl, answer.stretch_ns, NULL);
    return answer;
}

static inline bool offer_address(gr_bus *bus, gr_device *device, uint8_t address_byte, uint32_t speed_hz) {
    if (!heed_stretch(bus, device->target->start(device->chip, address_byte, speed_hz)).ack) return false;
    for (size_t i = 0; i < bus->target_count; i++) {
        if (bus->targets[i] == device) return true;
    }
    bus->targets[bus->target_count++] = device;
    return true;
}

RARE static bool offer_general_call(gr_bus *bus, uint32_t speed_hz) {
    bool ack = false;
    for (size_t i = 0; i < bus->device_count; i++) {
        gr_device *device = bus->devices[i];
        if (device->target->hears_general_call || device == bus->device)
            ack |= offer_address(bus, device, GR_I2C_GENERAL_CALL, speed_hz);
    }
    return ack;
}

bool gr_bus_address(gr_bus *bus, uint8_t address_byte, uint32_t speed_hz) {
    bool ack = false;
    if (!bus->aimed || !strike(bus, KIND(GR_FAULT_NACK_ADDRESS))) {
        if (address_byte == GR_I2C_GENERAL_CALL) ack = offer_general_call(bus, speed_hz);
        else ack = bus->device && offer_address(bus, bus->device, address_byte, speed_hz);
        if (bus->wire) ack = is_acked_on_wire(bus, bus->wire->address(bus->wire, address_byte));
    }
    GR_EMIT(bus->events, GR_EVENT_STEP, .step = {GR_STEP_ADDRESS, address_byte, ack, speed_hz});
    bus->position++;
    return ack;
}

RARE static uint8_t corrupt(gr_bus *bus, uint8_t byte) {
    const gr_fault *fault = NULL;
    while ((fault = strike(bus, KIND(GR_FAULT_FLIP_BIT)))) byte ^= (uint8_t)(1U << fault->spec.bit);
    return strike(bus, KIND(GR_FAULT_BAD_CRC)) ? (uint8_t)~byte : byte;
}

static void keep(uint8_t *bytes, size_t *count, uint8_t byte) {
    if (*count < GR_TRANSFER_KEPT_BYTES) bytes[*count] = byte;
    ++*count;
}

static inline bool deliver(gr_bus *bus, uint8_t byte) {
    bool ack = false;
    for (size_t i = 0; i < bus->target_count; i++) {
        const gr_device *device = bus->targets[i];
        ack |= heed_stretch(bus, device->target->write(device->chip, byte)).ack;
    }
    return bus->wire ? is_acked_on_wire(bus, bus->wire->write(bus->wire, byte)) : ack;
}

RARE static bool deliver_with_faults(gr_bus *bus, uint8_t byte) {
    if (strike(bus, KIND(GR_FAULT_NACK_DATA))) return false;
    strike(bus, KIND(GR_FAULT_LOST_WRITE));
    const bool ack = has_struck(bus, GR_FAULT_LOST_WRITE) || deliver(bus, byte);
    return ack && !strike(bus, KIND(GR_FAULT_LOST_ACK));
}

bool gr_bus_write(gr_bus *bus, uint8_t byte) {
    if (bus->aimed) byte = corrupt(bus, byte);
    keep(bus->transfer.written, &bus->transfer.written_count, byte);
    const bool ack = bus->aimed ? deliver_with_faults(bus, byte) : deliver(bus, byte);
    GR_EMIT(bus->events, GR_EVENT_STEP, .step = {GR_STEP_WRITE, byte, .ack = ack});
    bus->position++;
    return ack;
}

RARE static uint8_t as_received(gr_bus *bus, uint8_t byte) {
    if (bus->wire) is_acked_on_wire(bus, bus->wire->read(bus->wire, &byte));
    strike(bus, KIND(GR_FAULT_ALL_ONES));
    return corrupt(bus, has_struck(bus, GR_FAULT_ALL_ONES) ? 0xFF : byte);
}

uint8_t gr_bus_read(gr_bus *bus) {
    uint8_t byte = bus->target_count ? heed_stretch(bus, bus->device->target->read(bus->device->chip)).byte : 0xFF;
    if (bus->wire || bus->aimed) byte = as_received(bus, byte);
    keep(bus->transfer.reply, &bus->transfer.reply_count, byte);
    GR_EMIT(bus->events, GR_EVENT_STEP, .step = {GR_STEP_READ, .byte = byte});
    bus->position++;
    return byte;
}

void gr_bus_offer_reply(gr_bus *bus, uint8_t *reply) {
    gr_transfer *transfer = &bus->transfer;
    if (!bus->on_reply || !bus->on_reply(bus->on_reply_context, transfer, reply)) return;
    transfer->rewritten = true;
    GR_EMIT(bus->events, GR_EVENT_REWRITE, .reply = {reply, transfer->reply_count});
    memcpy(transfer->reply, reply, gr_transfer_kept(transfer->reply_count));
}

int gr_bus_end(gr_bus *bus, int status) {
    if (bus->wire) is_acked_on_wire(bus, bus->wire->stop(bus->wire));
    if (bus->wire_error) status = bus->wire_error;
    bus->transfer.status = status;
    for (size_t i = 0; i < bus->target_count; i++) bus->targets[i]->target->stop(bus->targets[i]->chip);
    bus->active = false;
    GR_EMIT(bus->events, GR_EVENT_TRANSFER, .transfer = {&bus->transfer, bus->start_ns});
    return status;
}
