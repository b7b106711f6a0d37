/* What `check` notes of one firmware as it runs. Lua cannot run at each event, and most need only be counted. */
#ifndef GR_LUA_PROBE_H
#define GR_LUA_PROBE_H

#include "firmware/firmware.h"

#define GR_PROBE_TALLIES 192
#define GR_PROBE_WRITES 2000
#define GR_PROBE_BREACHES 16
#define GR_PROBE_SAMPLES 4096 /* a power of two */

/* About what each thing costs us, in nanoseconds. Limits in this unit bound real time, yet repeat exactly. */
enum { GR_EFFORT_WAIT = 40, GR_EFFORT_TRANSFER = 500, GR_EFFORT_OUTPUT = 2000, GR_EFFORT_BOOT = 150000 };

typedef struct gr_call_site {
    uintptr_t offsets[10];
    size_t count;
} gr_call_site;

/* A key is the register's code plus one, or 0, above the address byte. This bit makes it count replies instead. */
#define GR_KEY_REPLY (1U << 20)

/* Of the transfers of one kind that succeeded, or of the replies from one register. */
typedef struct gr_tally {
    uint32_t key;
    uint64_t attempt_count, count, sample_count;
    gr_ns first_ns, last_ns, longest_gaps_ns[3];
    gr_ns silence_ns;                /* the longest gap since the mark */
    int64_t lowest, highest, latest; /* as sent */
    uint32_t own_raw, pinned_raw;
    bool is_tapped, is_pinned;
    bool has_moved; /* own_raw, since the mark */
    gr_call_site site;
} gr_tally;

typedef struct gr_noted_transfer {
    gr_trace_entry entry;
    uint64_t nth, effort;
    gr_call_site site;
} gr_noted_transfer;

typedef struct gr_noted_transfers {
    gr_noted_transfer *list;
    size_t count, capacity;
} gr_noted_transfers;

typedef struct gr_breach_site {
    const gr_rule *rule;
    const char *owner;
    gr_call_site site;
} gr_breach_site;

/* In the journal, each is followed by its text: a letter for its kind, and the rest. */
typedef struct gr_journal_head {
    gr_ns time_ns;
    size_t length;
} gr_journal_head;

typedef struct gr_probe {
    gr_subscriber subscriber;
    gr_reply_tap tap;
    gr_rig *rig;
    gr_firmware *firmware;         /* NULL until it has been loaded */
    uint64_t effort, effort_limit; /* without its waits */
    uint64_t repeats;              /* above 0, it samples transfers and notes where each kind is made */
    gr_ns mark_ns, last_attempt_ns, first_strike_ns;
    uint64_t failed_count, attempt_counts[256]; /* by address byte */
    uint32_t last_failed_key;                   /* 0 if the last transfer succeeded */
    bool was_tapped;                            /* in this transfer */
    gr_call_site strike_site;
    size_t tally_count, breach_count, journal_length;

    /* gr_probe_start does not clear these. */
    gr_tally tallies[GR_PROBE_TALLIES];
    gr_breach_site breaches[GR_PROBE_BREACHES];
    struct {
        uint64_t signature, count;
    } sampled[GR_PROBE_SAMPLES];
    gr_noted_transfers samples, writes;
    char *journal;
    size_t journal_capacity;
} gr_probe;

/* The probe is zeroed, or has been used before. It must outlast the rig. */
void gr_probe_start(gr_probe *probe, gr_rig *rig, uint64_t repeats);
void gr_probe_free(gr_probe *probe);

/* NULL only if there is no room for another. */
gr_tally *gr_probe_tally(gr_probe *probe, uint32_t key);

static inline uint64_t gr_probe_effort(const gr_probe *probe) {
    return probe->effort + (probe->firmware ? probe->firmware->wait_count * GR_EFFORT_WAIT : 0);
}

#endif
