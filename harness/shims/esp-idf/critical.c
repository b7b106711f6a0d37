/* Critical sections, and whether an interrupt handler is running. */
#include "shim.h"

static unsigned depth;
static bool in_isr;

bool gr_esp_interrupts_are_off(void) { return depth > 0 || in_isr; }

void vPortEnterCritical(portMUX_TYPE *lock) {
    (void)lock;
    gr_interrupts_enable(false);
    depth++;
}

void vPortExitCritical(portMUX_TYPE *lock) {
    (void)lock;
    assert(depth > 0 && "no critical section was entered");
    depth--;
    if (gr_esp_interrupts_are_off()) return;
    gr_interrupts_enable(true);
    gr_esp_raise_levels();
}

BaseType_t xPortInIsrContext(void) { return in_isr; }

bool gr_esp_enter_isr(void) {
    if (gr_esp_interrupts_are_off()) return false;
    gr_interrupts_enable(false);
    in_isr = true;
    return true;
}

void gr_esp_leave_isr(void) {
    in_isr = false;
    gr_interrupts_enable(depth == 0);
}
