/* The open rig behind <gaugerig/test.h>, and its parts. */
#ifndef GR_API_RIG_H
#define GR_API_RIG_H

#include "api/failure.h"
#include "api/words.h"
#include "firmware/host/direct.h"

typedef enum gr_part_kind { GR_PART_CELL, GR_PART_CHIP, GR_PART_FAULT, GR_PART_KIND_COUNT } gr_part_kind;

struct gr_test_rig {
    gr_rig *rig;
    gr_firmware *firmware;
    gr_list parts[GR_PART_KIND_COUNT];
    bool has_halted; /* the test has already been failed for it */
};

struct gr_test_cell {
    gr_cell *cell;
};

struct gr_test_chip {
    gr_device *device;
};

struct gr_test_fault {
    gr_fault *fault;
};

/* Each public call starts with one of these. They return the open rig, or fail the test and return NULL. */
gr_test_rig *gr_api_enter(const char *call, const gr_test_rig *rig);
gr_test_rig *gr_api_enter_with_part(const char *call, gr_part_kind kind, const void *part);

/* A zeroed handle that the rig owns. */
void *gr_api_add_part(gr_test_rig *rig, gr_part_kind kind, size_t size);

/* Puts "NAME: TEXT" in the trace. */
void gr_api_note(gr_test_rig *rig, const char *name, const char *text);

/* NULL after a refusal. */
const gr_register *gr_api_find_register(const gr_chip *chip, const char *name);

/* Prints the warnings. True if the test fails; the message, which must be empty before, then says why. */
bool gr_api_judge(const gr_test_rig *rig);

/* Adds to the message. */
void gr_api_say_recent_traffic(const gr_test_rig *rig);

#endif
