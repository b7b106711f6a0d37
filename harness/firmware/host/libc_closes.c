#include "firmware/host/libc_closes.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "firmware/host/imports.h"

/* Descriptors are given out lowest first, so a search can end at a batch that has none. */
#define BATCH_SIZE 64

static gr_descriptors rigs;

static void find_open_except(gr_descriptors *found, const gr_descriptors *excepted) {
    *found = (gr_descriptors){0};
    bool has_any = true;
    for (int first = 0; has_any && first < GR_DESCRIPTOR_COUNT; first += BATCH_SIZE) {
        struct pollfd batch[BATCH_SIZE];
        for (int i = 0; i < BATCH_SIZE; i++) batch[i] = (struct pollfd){.fd = first + i};
        while (poll(batch, BATCH_SIZE, 0) < 0 && errno == EINTR) continue;
        has_any = false;
        for (int i = 0; i < BATCH_SIZE; i++) {
            const bool is_open = !(batch[i].revents & POLLNVAL);
            found->has[first + i] = is_open && !excepted->has[first + i];
            has_any |= is_open;
        }
    }
}

void gr_descriptors_begin_turn(const gr_descriptors *own) { find_open_except(&rigs, own); }

void gr_descriptors_end_turn(gr_descriptors *own) { find_open_except(own, &rigs); }

static bool is_rigs(int fd) { return fd >= 0 && fd < GR_DESCRIPTOR_COUNT && rigs.has[fd]; }

static int own_close(int fd) { return is_rigs(fd) ? 0 : close(fd); }

static int own_close_range(unsigned first, unsigned last, int flags) {
    for (unsigned fd = first; !flags && fd <= last && fd < GR_DESCRIPTOR_COUNT; fd++) own_close((int)fd);
    return 0;
}

static void own_closefrom(int first) { own_close_range((unsigned)first, GR_DESCRIPTOR_COUNT, 0); }

/* It may take its input from a file: no report goes that way. */
static bool may_replace(int fd) { return fd == STDIN_FILENO || !is_rigs(fd); }

static int own_dup2(int from, int to) { return may_replace(to) ? dup2(from, to) : to; }

static int own_dup3(int from, int to, int flags) { return may_replace(to) ? dup3(from, to, flags) : to; }

const gr_stand_in gr_libc_closes[] = {
    {"close", own_close},         {"close_range", own_close_range},
    {"closefrom", own_closefrom}, {"dup2", own_dup2},
    {"dup3", own_dup3},           {0},
};
