/* SMBus transactions as I2C messages, with their packet error code. */
#include "preload.h"

typedef struct {
    uint8_t written[I2C_SMBUS_BLOCK_MAX + 3], reply[I2C_SMBUS_BLOCK_MAX + 2];
    uint16_t written_count, reply_count;
    bool is_block; /* the reply starts with its length */
} transaction;

static uint8_t add_to_pec(uint8_t pec, uint8_t byte) {
    pec ^= byte;
    for (int bit = 0; bit < 8; bit++) pec = (uint8_t)(pec & 0x80 ? pec << 1 ^ 0x07 : pec << 1);
    return pec;
}

static uint8_t pec_of(const struct i2c_msg *messages, size_t count) {
    uint8_t pec = 0;
    for (const struct i2c_msg *message = messages; message < messages + count; message++) {
        pec = add_to_pec(pec, (uint8_t)(message->addr << 1 | (message->flags & I2C_M_RD)));
        for (size_t i = 0; i < message->len; i++) pec = add_to_pec(pec, message->buf[i]);
    }
    return pec;
}

static void append(transaction *t, const uint8_t *bytes, size_t count) {
    memcpy(t->written + t->written_count, bytes, count);
    t->written_count += (uint16_t)count;
}

static bool plan_block(transaction *t, uint32_t size, bool reads, const uint8_t *block) {
    const bool is_plain = size == I2C_SMBUS_I2C_BLOCK_DATA;
    const bool sends = !reads || size == I2C_SMBUS_BLOCK_PROC_CALL;
    if ((sends || is_plain) && block[0] > I2C_SMBUS_BLOCK_MAX) return false;
    if (sends) append(t, block + is_plain, block[0] + (size_t)!is_plain);
    t->is_block = reads && !is_plain;
    if (reads) t->reply_count = is_plain ? block[0] : 1;
    return true;
}

static bool plan(transaction *t, uint32_t size, bool reads, uint8_t command, const union i2c_smbus_data *data) {
    if (size == I2C_SMBUS_QUICK) return true;
    if (size != I2C_SMBUS_BYTE || !reads) append(t, &command, 1);
    switch (size) {
    case I2C_SMBUS_BYTE:
    case I2C_SMBUS_BYTE_DATA:
        if (size == I2C_SMBUS_BYTE_DATA && !reads) append(t, &data->byte, 1);
        t->reply_count = reads;
        return true;
    case I2C_SMBUS_WORD_DATA:
    case I2C_SMBUS_PROC_CALL:
        if (size == I2C_SMBUS_PROC_CALL || !reads)
            append(t, (const uint8_t[]){(uint8_t)data->word, (uint8_t)(data->word >> 8)}, 2);
        t->reply_count = reads ? 2 : 0;
        return true;
    default: return plan_block(t, size, reads, data->block);
    }
}

static void store_reply(const transaction *t, uint32_t size, size_t count, union i2c_smbus_data *data) {
    if (size == I2C_SMBUS_WORD_DATA || size == I2C_SMBUS_PROC_CALL)
        data->word = (uint16_t)(t->reply[0] | t->reply[1] << 8);
    else if (size != I2C_SMBUS_QUICK) memcpy(data->block + (size == I2C_SMBUS_I2C_BLOCK_DATA), t->reply, count);
}

static int exchange(transaction *t, struct i2c_msg *messages, size_t count, bool reads, bool with_pec) {
    struct i2c_msg *last = &messages[count - 1];
    if (with_pec && !reads) t->written[last->len] = pec_of(messages, count);
    last->len += with_pec;
    const int error = channel_transfer(messages, count);
    last->len -= with_pec;
    return !error && with_pec && reads && t->reply[last->len] != pec_of(messages, count) ? EBADMSG : error;
}

int smbus_transfer(uint16_t address, uint16_t flags, bool with_pec, const struct i2c_smbus_ioctl_data *request) {
    uint32_t size = request->size;
    const bool is_call = size == I2C_SMBUS_PROC_CALL || size == I2C_SMBUS_BLOCK_PROC_CALL;
    const bool reads = request->read_write == I2C_SMBUS_READ || is_call;
    const bool needs_data = size != I2C_SMBUS_QUICK && (size != I2C_SMBUS_BYTE || reads);
    if (size > I2C_SMBUS_I2C_BLOCK_DATA || request->read_write > I2C_SMBUS_READ || (needs_data && !request->data))
        return EINVAL;
    if (size == I2C_SMBUS_I2C_BLOCK_BROKEN) {
        size = I2C_SMBUS_I2C_BLOCK_DATA;
        if (reads) request->data->block[0] = I2C_SMBUS_BLOCK_MAX;
    }

    transaction t = {0};
    if (!plan(&t, size, reads, request->command, request->data)) return EINVAL;
    struct i2c_msg messages[] = {
        {address, flags, t.written_count, t.written},
        {address, (uint16_t)(flags | I2C_M_RD | (t.is_block ? I2C_M_RECV_LEN : 0)), t.reply_count, t.reply}};
    const bool only_reads = reads && t.written_count == 0;
    const int error = exchange(&t, messages + only_reads, reads && !only_reads ? 2 : 1, reads,
                               with_pec && size != I2C_SMBUS_QUICK && size != I2C_SMBUS_I2C_BLOCK_DATA);
    if (!error && reads) store_reply(&t, size, messages[1].len, request->data);
    return error;
}
