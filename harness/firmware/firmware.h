/* Firmware as a task on the rig's clock: it has a stack, pins and output of its own, whatever its machine. */
#ifndef GR_FIRMWARE_FIRMWARE_H
#define GR_FIRMWARE_FIRMWARE_H

#include <pthread.h>
#include <stdio.h>

#include "firmware/coroutine.h"
#include "firmware/gpio.h"
#include "firmware/machine.h"
#include "firmware/output.h"
#include "rig/rig.h"

#define GR_CALL_MAX_ARGUMENTS 6

typedef enum gr_firmware_state { GR_FIRMWARE_RUNNING, GR_FIRMWARE_REBOOTING, GR_FIRMWARE_FAILED } gr_firmware_state;

typedef struct gr_crash {
    int signal_number;
    const void *address;
    uintptr_t frames[6]; /* offsets in the file, innermost first */
    size_t frame_count;
} gr_crash;

typedef enum gr_call_state { GR_CALL_NONE, GR_CALL_WAITING, GR_CALL_RUNNING, GR_CALL_DONE } gr_call_state;

/* A function that the script wants run. It starts when the firmware next waits, as an interrupt would. */
typedef struct gr_call {
    gr_call_state state;
    void *function;
    intptr_t arguments[GR_CALL_MAX_ARGUMENTS];
    bool returns_real;
    uint64_t result_bits;
} gr_call;

/* What a reboot clears. */
typedef struct gr_cpu {
    gr_ns boot_ns;
    bool interrupts_off, in_handler;
    bool idle;              /* in a wait that an edge or a call should end */
    bool has_idled_in_loop; /* it has waited for an interrupt in an empty loop */
    gr_ns polling_since_ns, last_poll_ns;
    gr_call call;
} gr_cpu;

typedef struct gr_code_range {
    uintptr_t start, end;
} gr_code_range;

typedef struct gr_heap gr_heap;

typedef struct gr_firmware {
    gr_tenant tenant;
    gr_rig *rig;
    char *path;
    gr_task task;
    gr_controller controller;
    gr_coroutine coroutine;
    gr_machine *machine;
    gr_code_range code; /* empty unless its code is in this process */
    gr_heap *heap;      /* NULL until a host build allocates */
    gr_gpio gpio;
    gr_cpu cpu;

    gr_output output;
    FILE *stream; /* stands in for stdout and stderr; NULL leaves them alone */
    FILE *host_stdout, *host_stderr;
    gr_ns last_print_ns;
    size_t instant_print_size; /* what it printed at that time */
    bool wake_script_on_line;
    gr_ns longest_poll_ns; /* of one turn of a busy wait, where that may be longer than usual */
    uint64_t wait_count, wake_script_at_wait_count;

    bool has_run;    /* its main(), or a call from the script */
    bool has_exited; /* only a program can */
    bool has_quit;   /* a host build returned from main() or called exit(), which is a failure */
    int exit_status;
    gr_firmware_state state;
    void (*on_halt)(struct gr_firmware *firmware); /* where there is no stack of its own to leave; never returns */
    gr_text failure;
    gr_crash crash;

    pthread_t thread; /* the one that runs it; 0 for a test in C that calls it directly */
    _Atomic bool has_other_thread;
    volatile bool in_own_code;
    uint64_t entry_count; /* into its own code */
    gr_ns spin_limit_ns;
} gr_firmware;

typedef struct gr_pin_connection {
    unsigned number;
    gr_pin *wire;
} gr_pin_connection;

typedef struct gr_firmware_setup {
    const char *path;
    const gr_pin_connection *pins;
    size_t pin_count;
    gr_ns spin_limit_ns; /* of processor time */
    gr_machine *machine; /* the firmware takes it over, even if it cannot be added */
} gr_firmware_setup;

/* The one whose stack is in use, or NULL. */
extern gr_firmware *volatile gr_running_firmware;

/* Loads it; main() starts when time next passes. The rig owns the result. NULL on error. */
gr_firmware *gr_firmware_add(gr_rig *rig, const gr_firmware_setup *setup, gr_text *error);

/* From the script. */
void gr_firmware_reset(gr_firmware *firmware);

/* From the firmware's stack or a signal handler: leaves it for good, to fail or to reboot. */
__attribute__((noreturn)) void gr_firmware_halt(gr_firmware *firmware, gr_firmware_state state);

static inline bool gr_firmware_has_code_at(const gr_firmware *firmware, uintptr_t address) {
    return address >= firmware->code.start && address < firmware->code.end;
}

/* Marks where the firmware's code ends and ours begins. Its printing is captured only on its own side. */
static inline void gr_firmware_enter_own_code(gr_firmware *firmware) {
    if (firmware->stream) stdout = stderr = firmware->stream;
    firmware->entry_count++;
    firmware->in_own_code = true;
}

static inline void gr_firmware_leave_own_code(gr_firmware *firmware) {
    firmware->in_own_code = false;
    if (!firmware->stream) return;
    stdout = firmware->host_stdout;
    stderr = firmware->host_stderr;
}

#endif
