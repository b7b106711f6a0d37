/* The rig's side of a Linux program: it serves requests, and lets time pass only while the whole program waits. */
#include "firmware/linux/program.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/wait.h>

#include "base/real_time.h"
#include "firmware/cpu.h"
#include "firmware/linux/adapter.h"
#include "firmware/linux/child.h"
#include "firmware/linux/mailbox.h"

#define MOST_SLEEPERS 256
#define KERNEL_TIMEOUT_NS GR_S
#define LOOK_INTERVAL_NS (200 * GR_US)

/* A wait that the library cannot see, such as for a timerfd, passes in real time once it has lasted this long. */
#define UNSEEN_WAIT_NS (20 * GR_MS)

typedef struct {
    int fd;
    gr_ns wake_ns;
} sleeper;

typedef struct {
    gr_machine machine;
    gr_program_setup setup;
    gr_firmware *firmware;
    gr_child child;
    char channel[48];
    int listen_fd, request_fd;
    gr_mailbox_host mail;
    gr_reply clock_offsets;
    gr_ns heard_real_ns, busy_real_ns;
    pid_t last_sleeper;
    sleeper sleepers[MOST_SLEEPERS];
    size_t sleeper_count;
    gr_adapter adapter;
} program;

static gr_ns now_ns(const program *p) { return p->firmware->rig->clock.now_ns; }
static void pass_time(const program *p, gr_ns length_ns) {
    gr_scheduler_sleep(&p->firmware->rig->scheduler, length_ns);
}

static void send_reply(const program *p, gr_link *link, int error) {
    const gr_reply reply = {error, p->clock_offsets.monotonic_ns + now_ns(p), p->clock_offsets.realtime_ns + now_ns(p)};
    gr_link_send(link, &reply, sizeof reply);
}

/* Returns whether there was any. */
static bool drain_output(program *p) {
    const uint64_t before = p->firmware->output.dropped_count + p->firmware->output.length;
    char bytes[4096];
    ssize_t count = 0;
    /* A pipe holds 64 KiB, and a program that prints without end must not keep the rig here. */
    for (int i = 0; i < 16 && p->child.output_fd >= 0 && (count = read(p->child.output_fd, bytes, sizeof bytes)) > 0;
         i++)
        gr_output_append(&p->firmware->output, bytes, (size_t)count);
    if (count == 0 && p->child.output_fd >= 0) {
        close(p->child.output_fd);
        p->child.output_fd = -1;
    }
    return p->firmware->output.dropped_count + p->firmware->output.length != before;
}

static void answer(program *p, gr_link *link, const gr_request *request) {
    gr_controller *controller = &p->firmware->controller;
    int error = 0;
    if (request->kind == GR_REQUEST_CLOCK) gr_cpu_poll(p->firmware);
    else if (request->kind == GR_REQUEST_SET_TIMEOUT) controller->own.timeout_ns = request->value ? request->value : 1;
    else if (request->kind == GR_REQUEST_SET_RETRIES) p->adapter.retry_count = request->value;
    else if (request->kind == GR_REQUEST_TRANSFER && gr_adapter_receive(&p->adapter, link, request->value))
        error = gr_adapter_transfer(&p->adapter, controller);
    else error = EINVAL;

    if (error == GR_I2C_CONTROLLER_RESET) gr_firmware_halt(p->firmware, GR_FIRMWARE_REBOOTING);
    send_reply(p, link, error);
    if (request->kind == GR_REQUEST_TRANSFER && !error) gr_adapter_send_reads(&p->adapter, link);
}

/* Returns false if the reply is to come later. */
static bool take_request(program *p, gr_link *link) {
    gr_request request;
    if (!gr_link_receive(link, &request, sizeof request)) return true;
    if (request.kind == GR_REQUEST_SLEEP && !link->mailbox && p->sleeper_count < MOST_SLEEPERS) {
        const gr_ns length_ns = request.value > GR_US ? request.value : GR_US;
        p->sleepers[p->sleeper_count++] = (sleeper){link->fd, gr_clock_after(&p->firmware->rig->clock, length_ns)};
        p->last_sleeper = request.thread_id;
        return false;
    }
    if (request.kind == GR_REQUEST_MAILBOX && !link->mailbox) gr_mailbox_offer(&p->mail, link->fd);
    else answer(p, link, &request);
    return true;
}

/* Returns as take_request does. */
static bool serve(program *p, gr_link link) {
    p->last_sleeper = 0;
    if (p->setup.is_interactive) pass_time(p, gr_real_ns(CLOCK_MONOTONIC) - p->heard_real_ns);
    const bool is_answered = take_request(p, &link);
    if (is_answered) gr_mailbox_watch(&p->mail, link.mailbox);
    p->heard_real_ns = p->busy_real_ns = gr_real_ns(CLOCK_MONOTONIC);
    return is_answered;
}

static void serve_connection(program *p) {
    const int fd = p->request_fd = accept4(p->listen_fd, NULL, NULL, SOCK_CLOEXEC);
    if (fd < 0) return;
    const struct timeval patience = {.tv_sec = 5};
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (!gr_is_same_user(fd) || serve(p, (gr_link){.fd = fd})) close(fd);
    p->request_fd = -1;
}

/* Returns when the next is due. */
static gr_ns wake_sleepers(program *p) {
    gr_ns next_ns = GR_NEVER;
    for (size_t i = p->sleeper_count; i-- > 0;) {
        const sleeper waiting = p->sleepers[i];
        /* One that a signal has woken has hung up. */
        if (waiting.wake_ns > now_ns(p) && poll(&(struct pollfd){waiting.fd, POLLIN, 0}, 1, 0) <= 0) {
            next_ns = gr_ns_min(next_ns, waiting.wake_ns);
            continue;
        }
        send_reply(p, &(gr_link){.fd = waiting.fd}, 0);
        close(waiting.fd);
        p->sleepers[i] = p->sleepers[--p->sleeper_count];
        p->last_sleeper = 0;
        p->heard_real_ns = p->busy_real_ns = gr_real_ns(CLOCK_MONOTONIC);
    }
    return next_ns;
}

enum { NOTHING = 0, OUTPUT = 1, CONNECTION = 2, MAIL = 4, EXIT = 8 };

static unsigned listen_for(program *p, gr_ns limit_ns) {
    struct pollfd fds[] = {{p->listen_fd, POLLIN, 0}, {p->child.exit_fd, POLLIN, 0}, {p->child.output_fd, POLLIN, 0}};
    const bool has_mail = gr_mailbox_collect(&p->mail, limit_ns > 0);
    if (has_mail) limit_ns = 0;
    ppoll(fds, GR_COUNT(fds), limit_ns == GR_NEVER ? NULL : &(struct timespec){.tv_nsec = (long)limit_ns}, NULL);
    const bool printed = drain_output(p);
    return (printed ? OUTPUT : 0U) | (fds[0].revents ? CONNECTION : 0U) | (has_mail ? MAIL : 0U) |
           (fds[1].revents ? EXIT : 0U);
}

/* Two looks, since one thread may wake another while the first look is under way. */
static bool is_waiting(program *p) {
    for (int look = 0; look < 2; look++) {
        if (gr_child_is_busy(&p->child, p->last_sleeper)) return false;
    }
    return listen_for(p, 0) == NOTHING;
}

/* False if the program has spun for too long. */
static bool let_time_pass(program *p, gr_ns next_wake_ns) {
    const gr_ns real_now_ns = gr_real_ns(CLOCK_MONOTONIC);
    if (!is_waiting(p)) {
        p->busy_real_ns = real_now_ns;
        return real_now_ns - p->heard_real_ns <= p->firmware->spin_limit_ns;
    }
    if (p->sleeper_count > 0) {
        pass_time(p, next_wake_ns - now_ns(p));
    } else if (real_now_ns - p->busy_real_ns > UNSEEN_WAIT_NS) {
        pass_time(p, real_now_ns - p->busy_real_ns);
        p->heard_real_ns = p->busy_real_ns = gr_real_ns(CLOCK_MONOTONIC);
    }
    return true;
}

static int stop(program *p) {
    const int status = gr_child_stop(&p->child);
    while (p->sleeper_count > 0) close(p->sleepers[--p->sleeper_count].fd);
    if (p->request_fd >= 0) close(p->request_fd);
    if (p->listen_fd >= 0) close(p->listen_fd);
    gr_mailbox_close(&p->mail);
    p->request_fd = p->listen_fd = -1;
    return status;
}

static bool start(program *p) {
    unsigned long long secret = 0;
    if (getrandom(&secret, sizeof secret, 0) < 0) return false;
    snprintf(p->channel, sizeof p->channel, "gaugerig-%llx", secret);
    const struct sockaddr_un address = gr_channel_address(p->channel);
    p->listen_fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    p->heard_real_ns = p->busy_real_ns = gr_real_ns(CLOCK_MONOTONIC);
    p->clock_offsets = (gr_reply){0, p->heard_real_ns - now_ns(p), gr_real_ns(CLOCK_REALTIME) - now_ns(p)};
    p->adapter.retry_count = 0;
    p->firmware->controller.own.timeout_ns = KERNEL_TIMEOUT_NS;
    return p->listen_fd >= 0 && bind(p->listen_fd, (const struct sockaddr *)&address, sizeof address) == 0 &&
           listen(p->listen_fd, SOMAXCONN) == 0 && gr_child_start(&p->child, &p->setup, p->channel);
}

static void note_exit(gr_firmware *firmware, int status) {
    firmware->has_exited = true;
    firmware->exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    if (WIFEXITED(status)) gr_text_add(&firmware->failure, "exited with status %d", firmware->exit_status);
    else gr_text_add(&firmware->failure, "was ended by a signal: %s", strsignal(WTERMSIG(status)));
}

static void run(gr_machine *machine, gr_firmware *firmware) {
    program *p = (program *)machine;
    stop(p);
    p->firmware = firmware;
    if (!start(p)) {
        gr_text_add(&firmware->failure, "could not be started: %s", strerror(errno));
        return;
    }
    for (unsigned heard = NOTHING; !(heard & EXIT);) {
        if (heard & MAIL) serve(p, (gr_link){.fd = -1, .mailbox = p->mail.mailbox});
        if (heard & CONNECTION) serve_connection(p);
        /* Whoever has just had a reply by mail is busy, and it is slow to ask the kernel. */
        if (!p->setup.is_interactive && !(heard & MAIL) && !let_time_pass(p, wake_sleepers(p))) {
            gr_text_add(&firmware->failure, "spun for %g s without a sleep, a look at the clock or a transfer",
                        gr_ns_to_s(firmware->spin_limit_ns));
            stop(p);
            return;
        }
        wake_sleepers(p);
        heard = listen_for(p, p->setup.is_interactive ? GR_NEVER : LOOK_INTERVAL_NS);
    }
    note_exit(firmware, stop(p));
}

static char **copy_words(char *const *words) {
    size_t count = 0;
    while (words[count]) count++;
    char **copy = gr_allocate((count + 1) * sizeof *copy);
    for (size_t i = 0; i < count; i++) copy[i] = memcpy(gr_allocate(strlen(words[i]) + 1), words[i], strlen(words[i]));
    return copy;
}

static void free_words(char *const *words) {
    for (char *const *word = words; *word; word++) free(*word);
    free((void *)words);
}

static void free_program(gr_machine *machine) {
    program *p = (program *)machine;
    stop(p);
    free_words(p->setup.words);
    free_words(p->setup.environment);
    free(p);
}

gr_machine *gr_program_new(const gr_program_setup *setup) {
    program *p = gr_allocate(sizeof *p);
    p->machine = (gr_machine){.run = run, .free = free_program};
    p->setup = (gr_program_setup){copy_words(setup->words), copy_words(setup->environment), setup->is_interactive};
    p->listen_fd = p->request_fd = -1;
    return &p->machine;
}
