#include "firmware/linux/mailbox.h"

#include <fcntl.h>
#include <linux/futex.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool create(gr_mailbox_host *host) {
    const int fd = memfd_create("gaugerig-mailbox", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    void *mapping = MAP_FAILED;
    if (fd < 0) return false;
    if (ftruncate(fd, sizeof(gr_mailbox)) == 0 && fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_SEAL) == 0)
        mapping = mmap(NULL, sizeof(gr_mailbox), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (mapping == MAP_FAILED) close(fd);
    else *host = (gr_mailbox_host){mapping, fd};
    return host->mailbox;
}

void gr_mailbox_offer(gr_mailbox_host *host, int socket_fd) {
    if (!host->mailbox && !create(host)) return;
    gr_fd_message message;
    struct msghdr *header = gr_fd_message_init(&message);
    struct cmsghdr *control = CMSG_FIRSTHDR(header);
    *control =
        (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof host->fd), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(control), &host->fd, sizeof host->fd);
    sendmsg(socket_fd, header, MSG_NOSIGNAL);
}

void gr_mailbox_close(gr_mailbox_host *host) {
    if (!host->mailbox) return;
    gr_mailbox_collect(host, false);
    munmap(host->mailbox, sizeof(gr_mailbox));
    close(host->fd);
    *host = (gr_mailbox_host){0};
}

void gr_mailbox_watch(const gr_mailbox_host *host, bool is_answer) {
    gr_mailbox *mailbox = host->mailbox;
    if (!mailbox) return;
    mailbox->rig_core = sched_getcpu();
    if (!is_answer) gr_mailbox_change(mailbox, GR_MAILBOX_UNWATCHED, GR_MAILBOX_WATCHED);
    else if (atomic_exchange(&mailbox->state, GR_MAILBOX_WATCHED) == GR_MAILBOX_ASKER_ASLEEP)
        syscall(SYS_futex, &mailbox->state, FUTEX_WAKE, 1);
}

bool gr_mailbox_collect(const gr_mailbox_host *host, bool waits) {
    gr_mailbox *mailbox = host->mailbox;
    if (!mailbox) return false;
    if (waits && mailbox->asker_core != sched_getcpu())
        gr_mailbox_spin_while(mailbox, GR_MAILBOX_WATCHED, clock_gettime);
    return !gr_mailbox_change(mailbox, GR_MAILBOX_WATCHED, GR_MAILBOX_UNWATCHED) &&
           mailbox->state != GR_MAILBOX_UNWATCHED;
}
