/* Requests to the rig. */
#include <poll.h>
#include <stdlib.h>

#include "preload.h"

static struct sockaddr_un rig_address;

/* Read once, since a program may clear its environment. */
__attribute__((constructor)) static void find_rig(void) {
    const char *name = getenv(GR_CHANNEL_VARIABLE);
    if (name) rig_address = gr_channel_address(name);
}

static int send_request(gr_request_kind kind, uint64_t value) {
    const gr_request request = {kind, gettid(), value};
    if (!rig_address.sun_family) find_rig();
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0) return -1;
    int status = 0;
    do status = connect(fd, (const struct sockaddr *)&rig_address, sizeof rig_address);
    while (status != 0 && errno == EINTR);
    if (status == 0 && gr_is_same_user(fd) && gr_send_all(fd, &request, sizeof request)) return fd;
    close(fd);
    return -1;
}

int channel_ask(gr_request_kind kind, uint64_t value, gr_reply *reply) {
    const int saved_errno = errno;
    const int fd = send_request(kind, value);
    int error = ENODEV;
    if (fd >= 0) {
        /* Unlike recv, poll is never restarted after a signal, and nor is a sleep. */
        if (kind == GR_REQUEST_SLEEP && REAL(poll)(&(struct pollfd){fd, POLLIN, 0}, 1, -1) < 0) error = EINTR;
        else if (gr_receive_all(fd, reply, sizeof *reply)) error = (int)reply->error;
        close(fd);
    }
    errno = saved_errno;
    return error;
}

static bool send_messages(int fd, const struct i2c_msg *messages, size_t count) {
    for (const struct i2c_msg *message = messages; message < messages + count; message++) {
        const gr_message_head head = {message->addr, message->len, (message->flags & I2C_M_RD) != 0,
                                      (message->flags & I2C_M_RECV_LEN) != 0};
        if (!gr_send_all(fd, &head, sizeof head) || (!head.is_read && !gr_send_all(fd, message->buf, head.length)))
            return false;
    }
    return true;
}

static bool receive_reads(int fd, struct i2c_msg *messages, size_t count) {
    for (struct i2c_msg *message = messages; message < messages + count; message++) {
        gr_message_head head;
        if (!(message->flags & I2C_M_RD)) continue;
        if (!gr_receive_all(fd, &head, sizeof head) || !gr_receive_all(fd, message->buf, head.length)) return false;
        message->len = head.length;
    }
    return true;
}

int channel_transfer(struct i2c_msg *messages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (messages[i].flags & ~(I2C_M_RD | I2C_M_RECV_LEN | I2C_M_DMA_SAFE)) return EOPNOTSUPP;
        if (messages[i].len > 0 && !messages[i].buf) return EFAULT;
    }
    gr_reply reply = {0};
    const int fd = send_request(GR_REQUEST_TRANSFER, count);
    if (fd < 0) return ENODEV;
    errno = 0;
    const bool done = send_messages(fd, messages, count) && gr_receive_all(fd, &reply, sizeof reply) &&
                      (reply.error || receive_reads(fd, messages, count));
    const int cause = errno == EFAULT ? EFAULT : ENODEV;
    close(fd);
    return done ? (int)reply.error : cause;
}
