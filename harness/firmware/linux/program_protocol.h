/*
 * Between the rig and the library that is preloaded into a Linux program. Each request has a link of its own, by
 * default a connection to an abstract socket, so threads and children share no state. Both ends check that the other is
 * the same user.
 */
#ifndef GR_FIRMWARE_LINUX_PROGRAM_PROTOCOL_H
#define GR_FIRMWARE_LINUX_PROGRAM_PROTOCOL_H

#include <stdint.h>
#include <string.h>
#include <sys/un.h>
#include <unistd.h>

#include "firmware/linux/program_link.h"

#define GR_CHANNEL_VARIABLE "GAUGERIG_CHANNEL"
#define GR_VIRTUAL_TIME_VARIABLE "GAUGERIG_VIRTUAL_TIME"

/* The kernel's limits. */
#define GR_MOST_MESSAGES 42
#define GR_LONGEST_MESSAGE 8192
#define GR_LONGEST_BLOCK 32

typedef enum gr_request_kind {
    GR_REQUEST_TRANSFER, /* value messages follow, each with its bytes if it is a write */
    GR_REQUEST_SET_TIMEOUT,
    GR_REQUEST_SET_RETRIES,
    GR_REQUEST_CLOCK,
    GR_REQUEST_SLEEP,   /* these two go only by the socket */
    GR_REQUEST_MAILBOX, /* the reply is a gr_fd_message */
} gr_request_kind;

typedef struct gr_request {
    uint32_t kind;
    int32_t thread_id;
    uint64_t value; /* a count, or nanoseconds */
} gr_request;

typedef struct gr_message_head {
    uint16_t address, length;
    uint8_t is_read;
    uint8_t reads_length; /* the first byte says how many more there are */
} gr_message_head;

/* After a transfer with no error, each read follows as a gr_message_head and its bytes. */
typedef struct gr_reply {
    int64_t error; /* an errno value, or 0 */
    uint64_t monotonic_ns, realtime_ns;
} gr_reply;

static inline struct sockaddr_un gr_channel_address(const char *name) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    memcpy(address.sun_path + 1, name, strlen(name) % sizeof address.sun_path);
    return address;
}

static inline bool gr_is_same_user(int fd) {
    struct ucred peer;
    socklen_t size = sizeof peer;
    return getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.uid == geteuid();
}

#endif
