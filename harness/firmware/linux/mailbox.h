/* The rig's end of the mailbox in program_link.h. The program can write anything there, at any time. */
#ifndef GR_FIRMWARE_LINUX_MAILBOX_H
#define GR_FIRMWARE_LINUX_MAILBOX_H

#include "firmware/linux/program_link.h"

/* It starts as zeros, and is made when a program first asks for it. */
typedef struct gr_mailbox_host {
    gr_mailbox *mailbox;
    int fd;
} gr_mailbox_host;

/* Sends nothing if there can be none. */
void gr_mailbox_offer(gr_mailbox_host *host, int socket_fd);
void gr_mailbox_close(gr_mailbox_host *host);

/* Starts to watch. With is_answer, it also tells the asker that the reply is there. */
void gr_mailbox_watch(const gr_mailbox_host *host, bool is_answer);

/* True if a request waits. Otherwise none can come until the next gr_mailbox_watch. */
bool gr_mailbox_collect(const gr_mailbox_host *host, bool waits);

#endif
