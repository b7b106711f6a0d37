/* Requests to the rig. */
#include <poll.h>
#include <sys/mman.h>

#include "preload.h"

/* Linux 5.14; older headers lack them, and older kernels refuse them. */
enum { POPULATE_READ = 22, POPULATE_WRITE = 23 };

typedef struct {
    gr_request request;
    struct i2c_msg *messages;
    size_t message_count;
    gr_reply reply;
} exchange;

static bool send_request(gr_link *link, const exchange *work) {
    if (!gr_link_send(link, &work->request, sizeof work->request)) return false;
    for (size_t i = 0; i < work->message_count; i++) {
        const struct i2c_msg *message = &work->messages[i];
        const gr_message_head head = {message->addr, message->len, (message->flags & I2C_M_RD) != 0,
                                      (message->flags & I2C_M_RECV_LEN) != 0};
        if (!gr_link_send(link, &head, sizeof head) ||
            (!head.is_read && !gr_link_send(link, message->buf, head.length)))
            return false;
    }
    return true;
}

static bool receive_reply(gr_link *link, exchange *work) {
    if (!gr_link_receive(link, &work->reply, sizeof work->reply)) return false;
    for (size_t i = 0; i < work->message_count && !work->reply.error; i++) {
        struct i2c_msg *message = &work->messages[i];
        gr_message_head head;
        if (!(message->flags & I2C_M_RD)) continue;
        if (!gr_link_receive(link, &head, sizeof head) || !gr_link_receive(link, message->buf, head.length))
            return false;
        message->len = head.length;
    }
    return true;
}

/* The socket gives EFAULT for a bad buffer, as the device does. A copy to the mailbox would crash. */
static bool is_accessible(const struct i2c_msg *message) {
    const size_t length = message->len + (message->flags & I2C_M_RECV_LEN ? GR_LONGEST_BLOCK : 0U);
    const size_t offset = (uintptr_t)message->buf % (size_t)getpagesize();
    return length == 0 || madvise(message->buf - offset, offset + length,
                                  message->flags & I2C_M_RD ? POPULATE_WRITE : POPULATE_READ) == 0;
}

static bool suits_mailbox(const exchange *work) {
    size_t size = sizeof work->request + sizeof work->reply;
    for (size_t i = 0; i < work->message_count; i++) {
        size += sizeof(gr_message_head) + work->messages[i].len + GR_LONGEST_BLOCK;
        if (size > GR_MAILBOX_BYTES || !is_accessible(&work->messages[i])) return false;
    }
    return work->request.kind != GR_REQUEST_SLEEP;
}

static bool went_by_mailbox(exchange *work) {
    gr_link link;
    if (!suits_mailbox(work) || !link_take_mailbox(&link)) return false;
    const bool is_done = send_request(&link, work) && link_post(&link) && receive_reply(&link, work);
    link_close(&link);
    return is_done;
}

static int go_by_socket(exchange *work) {
    gr_link link;
    if (!link_connect(&link)) return ENODEV;
    work->request.thread_id = gettid();
    errno = 0;
    /* Unlike recv, poll is never restarted after a signal, and nor is a sleep. */
    const bool is_done =
        send_request(&link, work) &&
        (work->request.kind != GR_REQUEST_SLEEP || REAL(poll)(&(struct pollfd){link.fd, POLLIN, 0}, 1, -1) >= 0) &&
        receive_reply(&link, work);
    const int cause = errno == EFAULT || (errno == EINTR && work->request.kind == GR_REQUEST_SLEEP) ? errno : ENODEV;
    link_close(&link);
    return is_done ? (int)work->reply.error : cause;
}

static int carry_out(exchange *work) {
    const int saved_errno = errno;
    const int error = went_by_mailbox(work) ? (int)work->reply.error : go_by_socket(work);
    errno = saved_errno;
    return error;
}

int channel_ask(gr_request_kind kind, uint64_t value, gr_reply *reply) {
    exchange work = {.request = {.kind = kind, .value = value}};
    const int error = carry_out(&work);
    *reply = work.reply;
    return error;
}

int channel_transfer(struct i2c_msg *messages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (messages[i].flags & ~(I2C_M_RD | I2C_M_RECV_LEN | I2C_M_DMA_SAFE)) return EOPNOTSUPP;
        if (messages[i].len > 0 && !messages[i].buf) return EFAULT;
    }
    return carry_out(&(exchange){.request = {.kind = GR_REQUEST_TRANSFER, .value = count}, messages, count});
}
