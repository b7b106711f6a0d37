#include "model/faults.h"

#include <signal.h>

#include "model/channel.h"
#include "model/model.h"
#include "model/wires.h"

fault_state faults;

static gr_timer unplug_timer;

static void unplug(void *context) {
    (void)context;
    usb_unplug();
}

static void on_wires(wire_event event) {
    if (event != SCL_ROSE) return;
    /* Not at once: the engine may be in the middle of the opcode that made this rise. */
    if (wires.rise_count == settings.unplug_at_bit) gr_timer_start(&unplug_timer, 0);
    if (wires.rise_count == settings.stall_at_bit) faults.stalls_next_transfer = true;
    if (wires.rise_count == settings.mute_at_bit) {
        faults.muted = true;
        for (unsigned i = 0; i < channel_count(); i++) bulk_flush_replies(&channels[i]);
    }
    if (wires.rise_count == settings.signal_at_bit) {
        faults.signalled = true;
        raise((int)settings.signal);
    }
}

void faults_init(void) {
    model_timer_init(&unplug_timer, unplug, NULL);
    wires_watch(on_wires);
}
