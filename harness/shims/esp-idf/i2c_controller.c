#include "i2c_controller.h"

#include <string.h>

/* A part is a START with the commands up to the next START or STOP. */
typedef struct {
    const gr_esp_command *first, *end;
    bool stops;
} part;

static const uint8_t *bytes_of(const gr_esp_command *command) {
    return command->bytes ? command->bytes : &command->byte;
}

static bool is_nack(int status) { return status == GR_I2C_NACK_ADDRESS || status == GR_I2C_NACK_DATA; }

/* Whether it is an address and then data in that direction, with every ACK checked. */
static bool is_plain(part p) {
    const gr_esp_command *address = p.first + 1;
    if (p.first->kind != GR_ESP_START || address == p.end || address->kind != GR_ESP_WRITE || address->count == 0)
        return false;
    const bool reads = bytes_of(address)[0] & 1;
    if (!address->checks_ack || (reads && address->count > 1)) return false;
    for (const gr_esp_command *command = address + 1; command < p.end; command++)
        if (reads ? command->kind != GR_ESP_READ : command->kind != GR_ESP_WRITE || !command->checks_ack) return false;
    return true;
}

/* The rig can aim faults at a whole message, and rewrite its reply, which it cannot do byte by byte. */
static int run_as_message(part p) {
    size_t size = 0;
    for (const gr_esp_command *command = p.first + 1; command < p.end; command++) size += command->count;
    uint8_t *frame = calloc(size + 1, 1), *at = frame;
    if (!frame) abort();
    for (const gr_esp_command *command = p.first + 1; command < p.end; at += command++->count)
        if (command->kind == GR_ESP_WRITE) memcpy(at, bytes_of(command), command->count);

    const int status = frame[0] & 1 ? gr_hal_i2c_read(frame[0] >> 1, frame + 1, size - 1, p.stops)
                                    : gr_hal_i2c_write(frame[0] >> 1, frame + 1, size - 1, p.stops);
    at = frame;
    for (const gr_esp_command *command = p.first + 1; status == GR_I2C_OK && command < p.end; at += command++->count)
        if (command->kind == GR_ESP_READ) memcpy(command->bytes, at, command->count);
    free(frame);
    return status;
}

static int run_byte(const gr_esp_command *command, size_t index, bool is_address) {
    if (command->kind == GR_ESP_READ) return gr_hal_i2c_read_byte(&command->bytes[index]);
    const uint8_t byte = bytes_of(command)[index];
    const int status = is_address ? gr_hal_i2c_start(byte) : gr_hal_i2c_write_byte(byte);
    return is_nack(status) && !command->checks_ack ? GR_I2C_OK : status;
}

static int run_as_bytes(part p) {
    int status = GR_I2C_OK;
    bool is_address = p.first->kind == GR_ESP_START;
    for (const gr_esp_command *command = p.first; command < p.end; command++) {
        for (size_t i = 0; status == GR_I2C_OK && i < command->count; i++) {
            status = run_byte(command, i, is_address);
            is_address = false;
        }
    }
    if (status == GR_I2C_OK && !p.stops) return status;
    /* The STOP reports again a NACK that was passed over. */
    const int stop_status = gr_hal_i2c_stop();
    return status != GR_I2C_OK || is_nack(stop_status) ? status : stop_status;
}

static part part_at(const gr_esp_command *first, const gr_esp_command *end) {
    part p = {first, first->kind == GR_ESP_START ? first + 1 : first, false};
    while (p.end < end && (p.end->kind == GR_ESP_WRITE || p.end->kind == GR_ESP_READ)) p.end++;
    p.stops = p.end < end && p.end->kind == GR_ESP_STOP;
    return p;
}

void gr_esp_i2c_clear_bus(void) {
    /* The driver only toggles the pins, so it does not wait for SCL. */
    gr_i2c_set_timeout_us(1);
    gr_i2c_recover();
}

esp_err_t gr_esp_i2c_run(gr_esp_timing timing, const gr_esp_command *commands, size_t count, TickType_t ticks) {
    gr_esp_before_blocking();
    const uint64_t deadline_us = gr_esp_deadline_us(ticks);
    gr_i2c_set_speed_hz(timing.speed_hz);
    if (!gr_hal_i2c_sda()) gr_esp_i2c_clear_bus();

    int status = GR_I2C_OK;
    uint64_t now_us = gr_now_us();
    for (size_t done = 0; done < count && status == GR_I2C_OK && now_us < deadline_us; now_us = gr_now_us()) {
        const uint64_t left_us = deadline_us - now_us;
        gr_i2c_set_timeout_us(left_us < timing.stretch_limit_us ? left_us : timing.stretch_limit_us);
        const part p = part_at(commands + done, commands + count);
        status = is_plain(p) ? run_as_message(p) : run_as_bytes(p);
        done = (size_t)(p.end - commands) + p.stops;
    }
    if (is_nack(status)) return ESP_FAIL;
    if (status == GR_I2C_OK && now_us < deadline_us) return ESP_OK;
    gr_esp_i2c_clear_bus();
    return ESP_ERR_TIMEOUT;
}

esp_err_t gr_esp_i2c_transfer(gr_esp_timing timing, gr_esp_transfer transfer, TickType_t ticks) {
    const gr_esp_command start = {.kind = GR_ESP_START};
    gr_esp_command address = {GR_ESP_WRITE, transfer.checks_ack, (uint8_t)(transfer.address << 1), NULL, 1};
    gr_esp_command commands[7];
    size_t count = 0;
    if (transfer.tx || !transfer.rx) {
        commands[count++] = start;
        commands[count++] = address;
        commands[count++] =
            (gr_esp_command){GR_ESP_WRITE, transfer.checks_ack, 0, (uint8_t *)transfer.tx, transfer.tx_count};
    }
    if (transfer.rx) {
        address.byte |= 1;
        commands[count++] = start;
        commands[count++] = address;
        commands[count++] = (gr_esp_command){.kind = GR_ESP_READ, .bytes = transfer.rx, .count = transfer.rx_count};
    }
    commands[count++] = (gr_esp_command){.kind = GR_ESP_STOP};
    return gr_esp_i2c_run(timing, commands, count, ticks);
}
