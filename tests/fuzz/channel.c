/*
 * Both ends of /dev/i2c-1. It runs as a rig's program, with the preloaded library linked in so that this is sanitized
 * too. Beside calls with odd arguments, it puts requests that the library would never make on the socket and in the
 * mailbox.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "firmware/linux/i2c_dev/preload.h"
#include "fuzzer.h"

enum { GAUGE = 0x0B, USER_ID = 0x36, EXPECTED_USER_ID = 0x1234, LONGEST_STRETCH_NS = 1000000000 };

static uint16_t take_address(fuzz_input *input) {
    static const uint16_t present[] = {GAUGE, 0x55, 0x18, 0};
    return fuzz_input_take(input, 8) ? present[fuzz_input_take(input, 4)] : (uint16_t)fuzz_input_take(input, 65536);
}

static uint16_t take_length(fuzz_input *input) {
    static const uint16_t edges[] = {GR_LONGEST_BLOCK, GR_MAILBOX_BYTES - 80, GR_LONGEST_MESSAGE, UINT16_MAX};
    return (uint16_t)(fuzz_input_take(input, 8) ? fuzz_input_take(input, 6)
                                                : edges[fuzz_input_take(input, 4)] + fuzz_input_take(input, 5) - 2);
}

static unsigned take_count(fuzz_input *input) {
    return fuzz_input_take(input, 8) ? fuzz_input_take(input, 4) : GR_MOST_MESSAGES + fuzz_input_take(input, 2);
}

/* Of just this size, so that the sanitizer sees any access beyond it. */
static uint8_t *take_buffer(fuzz_input *input, size_t size) {
    uint8_t *bytes = calloc(size ? size : 1, 1);
    for (size_t i = 0; i < size && i < 4; i++)
        bytes[i] = (uint8_t)fuzz_input_take(input, fuzz_input_take(input, 2) ? 64 : 256);
    return bytes;
}

static void send_raw_request(fuzz_input *input, gr_link *link) {
    const gr_request request = {fuzz_input_take(input, 2) ? GR_REQUEST_TRANSFER : fuzz_input_take(input, 8),
                                (int32_t)fuzz_input_take(input, 65536),
                                fuzz_input_take(input, 8) ? take_count(input)
                                                          : UINT64_MAX >> fuzz_input_take(input, 64)};
    gr_link_send(link, &request, fuzz_input_take(input, 8) ? sizeof request : fuzz_input_take(input, sizeof request));
    for (unsigned count = take_count(input); count > 0; count--) {
        const gr_message_head head = {take_address(input), take_length(input), (uint8_t)fuzz_input_take(input, 3),
                                      (uint8_t)fuzz_input_take(input, 3)};
        const size_t size = head.is_read ? 0 : fuzz_input_take(input, 8) ? head.length : take_length(input);
        uint8_t *bytes = take_buffer(input, size);
        gr_link_send(link, &head, sizeof head);
        gr_link_send(link, bytes, size);
        free(bytes);
    }
}

static void abuse_socket(fuzz_input *input) {
    gr_link link;
    if (!link_connect(&link)) abort();
    fcntl(link.fd, F_SETFL, O_NONBLOCK);
    send_raw_request(input, &link);
    link_close(&link);
}

static void abuse_mailbox(fuzz_input *input) {
    gr_link link;
    gr_reply reply;
    channel_ask(GR_REQUEST_CLOCK, 0, &reply);
    if (!link_take_mailbox(&link)) return;
    send_raw_request(input, &link);
    if (fuzz_input_take(input, 8)) link_post(&link);
    else link.mailbox->state = fuzz_input_take(input, 256);
    link_close(&link);
}

static void transfer_messages(fuzz_input *input, int fd) {
    static const uint16_t flags[] = {0, 0, I2C_M_RD, I2C_M_RD, I2C_M_RD | I2C_M_RECV_LEN, I2C_M_RECV_LEN};
    struct i2c_msg messages[GR_MOST_MESSAGES + 1];
    struct i2c_rdwr_ioctl_data list = {messages, take_count(input)};
    for (size_t i = 0; i < list.nmsgs; i++) {
        const uint16_t length = take_length(input);
        messages[i] = (struct i2c_msg){take_address(input),
                                       fuzz_input_take(input, 64) ? flags[fuzz_input_take(input, 6)]
                                                                  : (uint16_t)fuzz_input_take(input, 65536),
                                       length, fuzz_input_take(input, 64) ? take_buffer(input, length) : NULL};
    }
    ioctl(fd, I2C_RDWR, &list);
    for (size_t i = 0; i < list.nmsgs; i++) free(messages[i].buf);
}

static void transfer_smbus(fuzz_input *input, int fd) {
    void *data = fuzz_input_take(input, 16) ? take_buffer(input, sizeof(union i2c_smbus_data)) : NULL;
    ioctl(fd, I2C_SMBUS,
          &(struct i2c_smbus_ioctl_data){(uint8_t)fuzz_input_take(input, 3), (uint8_t)fuzz_input_take(input, 128),
                                         fuzz_input_take(input, 10), data});
    free(data);
}

static void move_bytes(fuzz_input *input, int fd) {
    const size_t size = take_length(input);
    uint8_t *bytes = take_buffer(input, size);
    if ((fuzz_input_take(input, 2) ? read(fd, bytes, size) : write(fd, bytes, size)) > (ssize_t)size) abort();
    free(bytes);
}

static void change_setting(fuzz_input *input, int fd) {
    static const unsigned long requests[] = {I2C_PEC, I2C_RETRIES, I2C_TIMEOUT, I2C_TENBIT, I2C_SLAVE, I2C_SMBUS + 1};
    ioctl(fd, requests[fuzz_input_take(input, 6)],
          fuzz_input_take(input, 2) ? fuzz_input_take(input, 2) : ULONG_MAX >> fuzz_input_take(input, 64));
}

/* Whatever came before, the rig must still answer rightly. */
static void expect_user_id(int fd) {
    union i2c_smbus_data data = {0};
    gr_reply reply;
    channel_ask(GR_REQUEST_SLEEP, LONGEST_STRETCH_NS, &reply);
    if (ioctl(fd, I2C_TIMEOUT, 100UL) || ioctl(fd, I2C_TENBIT, 0UL) || ioctl(fd, I2C_PEC, 1UL) ||
        ioctl(fd, I2C_SLAVE, (unsigned long)GAUGE) ||
        ioctl(fd, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){I2C_SMBUS_READ, USER_ID, I2C_SMBUS_WORD_DATA, &data}) ||
        data.word != EXPECTED_USER_ID) {
        fprintf(stderr, "the gauge's user ID now reads as 0x%04X: %s\n", data.word, strerror(errno));
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    fuzz_input input = {bytes, count};
    const int fd = device_open(O_RDWR);
    while (input.left_count > 0) {
        ioctl(fd, I2C_SLAVE, (unsigned long)take_address(&input));
        switch (fuzz_input_take(&input, 6)) {
        case 0: abuse_socket(&input); break;
        case 1: abuse_mailbox(&input); break;
        case 2: transfer_messages(&input, fd); break;
        case 3: transfer_smbus(&input, fd); break;
        case 4: move_bytes(&input, fd); break;
        default: change_setting(&input, fd); break;
        }
    }
    expect_user_id(fd);
    close(fd);
    return 0;
}
