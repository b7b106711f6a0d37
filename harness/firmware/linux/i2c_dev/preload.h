/* The library that is preloaded into Linux programs. It exports only the C library's calls that it replaces. */
#ifndef GR_I2C_DEV_PRELOAD_H
#define GR_I2C_DEV_PRELOAD_H

#include <dlfcn.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "firmware/linux/program_protocol.h"

#define EXPORT __attribute__((visibility("default")))

/* Some C libraries would give the oldest version of a condition variable's calls. */
static inline void *find_next(const char *name) {
    void *versioned = strstr(name, "pthread_cond") ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
    return versioned ? versioned : dlsym(RTLD_NEXT, name);
}

/* The C library's own function. */
#define REAL(name)                                                                                                     \
    ({                                                                                                                 \
        static __typeof__(name) *next_one;                                                                             \
        if (!next_one) next_one = (__typeof__(name) *)find_next(#name);                                                \
        next_one;                                                                                                      \
    })

static inline int fail_with(int error) {
    errno = error;
    return -1;
}

/* link.c. After either of the first two has succeeded, the link must be closed. */
bool link_take_mailbox(gr_link *link);
bool link_connect(gr_link *link);
void link_close(const gr_link *link);

/* Hands over the request in the mailbox, and waits for the reply. False if the rig did not take it. */
bool link_post(const gr_link *link);

/* channel.c. These return an errno value, or 0. A signal ends a sleep with EINTR. */
int channel_ask(gr_request_kind kind, uint64_t value, gr_reply *reply);
int channel_transfer(struct i2c_msg *messages, size_t count);

/* smbus.c. flags may hold I2C_M_TEN. */
int smbus_transfer(uint16_t address, uint16_t flags, bool with_pec, const struct i2c_smbus_ioctl_data *request);

/* device.c */
int device_open(int open_flags);

#endif
