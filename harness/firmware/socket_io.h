/* Whole messages over a stream socket. Inline, since the rig, the AVR core and the preloaded library share no code. */
#ifndef GR_FIRMWARE_SOCKET_IO_H
#define GR_FIRMWARE_SOCKET_IO_H

#include <errno.h>
#include <stdbool.h>
#include <sys/socket.h>

static inline bool gr_send_all(int fd, const void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        const ssize_t sent = send(fd, (const char *)bytes + done, count - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) return false;
        if (sent > 0) done += (size_t)sent;
    }
    return true;
}

static inline bool gr_receive_all(int fd, void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        const ssize_t received = recv(fd, (char *)bytes + done, count - done, 0);
        if (received == 0 || (received < 0 && errno != EINTR)) return false;
        if (received > 0) done += (size_t)received;
    }
    return true;
}

#endif
