/*
 * What carries one request of program_protocol.h and its reply: a connection, or the mailbox. That is a page which the
 * rig shares with the program, and watches for a moment after each reply, so that a run of requests wakes nobody.
 * When the rig is not watching, or another thread has the mailbox, a request goes by the socket.
 */
#ifndef GR_FIRMWARE_LINUX_PROGRAM_LINK_H
#define GR_FIRMWARE_LINUX_PROGRAM_LINK_H

#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

#include "firmware/socket_io.h"

#define GR_MAILBOX_BYTES 4000

/* About what it costs to sleep and be woken. */
#define GR_MAILBOX_SPIN_NS 50000

enum { GR_MAILBOX_UNWATCHED, GR_MAILBOX_WATCHED, GR_MAILBOX_ASKED, GR_MAILBOX_ASKER_ASLEEP };

typedef struct gr_mailbox {
    atomic_uint state; /* the rig leaves the last two once the reply is in place */
    atomic_flag is_taken;
    atomic_int rig_core, asker_core; /* on one core, each side would spin while the other cannot run */
    uint8_t bytes[GR_MAILBOX_BYTES];
} gr_mailbox;

typedef struct gr_link {
    int fd;
    gr_mailbox *mailbox; /* used in place of fd, unless NULL */
    size_t sent_count, received_count;
} gr_link;

static inline bool gr_link_send(gr_link *link, const void *bytes, size_t count) {
    if (!link->mailbox) return gr_send_all(link->fd, bytes, count);
    if (count > GR_MAILBOX_BYTES - link->sent_count) return false;
    if (count) memcpy(link->mailbox->bytes + link->sent_count, bytes, count);
    link->sent_count += count;
    return true;
}

static inline bool gr_link_receive(gr_link *link, void *bytes, size_t count) {
    if (!link->mailbox) return gr_receive_all(link->fd, bytes, count);
    if (count > GR_MAILBOX_BYTES - link->received_count) return false;
    if (count) memcpy(bytes, link->mailbox->bytes + link->received_count, count);
    link->received_count += count;
    return true;
}

static inline bool gr_mailbox_change(gr_mailbox *mailbox, unsigned from, unsigned to) {
    return atomic_compare_exchange_strong(&mailbox->state, &from, to);
}

/* Gives up after GR_MAILBOX_SPIN_NS. The clock is an argument, since a program's own is virtual. */
static inline void gr_mailbox_spin_while(gr_mailbox *mailbox, unsigned state,
                                         int (*get_time)(clockid_t, struct timespec *)) {
    struct timespec start;
    struct timespec now;
    get_time(CLOCK_MONOTONIC, &start);
    while (mailbox->state == state && get_time(CLOCK_MONOTONIC, &now) == 0 &&
           (int64_t)(now.tv_sec - start.tv_sec) * 1000000000 + now.tv_nsec - start.tv_nsec < GR_MAILBOX_SPIN_NS) {}
}

/* The mailbox reaches a program as a file descriptor, beside one byte. */
typedef struct gr_fd_message {
    struct msghdr header;
    struct iovec part;
    char byte;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
} gr_fd_message;

static inline struct msghdr *gr_fd_message_init(gr_fd_message *message) {
    *message = (gr_fd_message){
        {.msg_iov = &message->part, .msg_iovlen = 1, .msg_control = message->control, sizeof message->control},
        .part = {&message->byte, 1}};
    return &message->header;
}

#endif
