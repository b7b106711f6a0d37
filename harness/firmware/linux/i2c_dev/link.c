/* Gets a request to the rig, through the mailbox if it can, and else by the socket. */
#include <linux/futex.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "preload.h"

/* A tool that makes only a few requests would lose by fetching the mailbox. */
#define REQUESTS_BEFORE_MAILBOX 8

static struct sockaddr_un rig_address;
static gr_mailbox *_Atomic shared_mailbox;

/* Read once, since a program may clear its environment. */
__attribute__((constructor)) static void find_rig(void) {
    const char *name = getenv(GR_CHANNEL_VARIABLE);
    if (name) rig_address = gr_channel_address(name);
}

static int connect_to_rig(void) {
    if (!rig_address.sun_family) find_rig();
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0) return -1;
    int status = 0;
    do status = connect(fd, (const struct sockaddr *)&rig_address, sizeof rig_address);
    while (status != 0 && errno == EINTR);
    if (status == 0 && gr_is_same_user(fd)) return fd;
    close(fd);
    return -1;
}

static void fetch_mailbox(void) {
    const gr_request request = {.kind = GR_REQUEST_MAILBOX};
    const int fd = connect_to_rig();
    gr_fd_message message;
    struct msghdr *header = gr_fd_message_init(&message);
    if (fd < 0) return;
    if (gr_send_all(fd, &request, sizeof request) && recvmsg(fd, header, MSG_CMSG_CLOEXEC) == 1 &&
        CMSG_FIRSTHDR(header)) {
        int mailbox_fd = -1;
        memcpy(&mailbox_fd, CMSG_DATA(CMSG_FIRSTHDR(header)), sizeof mailbox_fd);
        void *mapping = mmap(NULL, sizeof(gr_mailbox), PROT_READ | PROT_WRITE, MAP_SHARED, mailbox_fd, 0);
        if (mapping != MAP_FAILED) shared_mailbox = mapping;
        close(mailbox_fd);
    }
    close(fd);
}

bool link_take_mailbox(gr_link *link) {
    static atomic_uint request_count;
    if (!shared_mailbox && ++request_count == REQUESTS_BEFORE_MAILBOX) fetch_mailbox();
    gr_mailbox *mailbox = shared_mailbox;
    if (!mailbox) return false;
    *link = (gr_link){.fd = -1, .mailbox = mailbox};
    mailbox->asker_core = sched_getcpu();
    return mailbox->state == GR_MAILBOX_WATCHED && mailbox->rig_core != mailbox->asker_core &&
           !atomic_flag_test_and_set(&mailbox->is_taken);
}

static bool is_rig_there(void) {
    const int fd = connect_to_rig();
    return fd >= 0 && close(fd) == 0;
}

/* The deadline is absolute, so that a stream of signals cannot put it off. */
static bool is_answered_within_a_second(gr_mailbox *mailbox) {
    struct timespec deadline;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec++;
    while (mailbox->state == GR_MAILBOX_ASKER_ASLEEP) {
        if (syscall(SYS_futex, &mailbox->state, FUTEX_WAIT_BITSET, GR_MAILBOX_ASKER_ASLEEP, &deadline, NULL,
                    FUTEX_BITSET_MATCH_ANY) != 0 &&
            errno == ETIMEDOUT)
            return mailbox->state != GR_MAILBOX_ASKER_ASLEEP;
    }
    return true;
}

bool link_post(const gr_link *link) {
    gr_mailbox *mailbox = link->mailbox;
    if (!gr_mailbox_change(mailbox, GR_MAILBOX_WATCHED, GR_MAILBOX_ASKED)) return false;
    gr_mailbox_spin_while(mailbox, GR_MAILBOX_ASKED, REAL(clock_gettime));
    if (!gr_mailbox_change(mailbox, GR_MAILBOX_ASKED, GR_MAILBOX_ASKER_ASLEEP)) return true;
    while (!is_answered_within_a_second(mailbox)) {
        if (!is_rig_there()) return false;
    }
    return true;
}

bool link_connect(gr_link *link) {
    /* While it watches the mailbox, the rig does not look at the socket. */
    if (shared_mailbox) gr_mailbox_change(shared_mailbox, GR_MAILBOX_WATCHED, GR_MAILBOX_UNWATCHED);
    *link = (gr_link){.fd = connect_to_rig()};
    return link->fd >= 0;
}

void link_close(const gr_link *link) {
    if (link->mailbox) atomic_flag_clear(&link->mailbox->is_taken);
    else close(link->fd);
}
