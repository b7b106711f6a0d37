/* The interrupt lock, mutexes and semaphores. */
#include "shim.h"

static bool interrupts_locked, in_isr;
static unsigned mutex_lock_count;

unsigned int irq_lock(void) {
    const bool was_locked = interrupts_locked;
    gr_interrupts_enable(false);
    interrupts_locked = true;
    return was_locked;
}

void irq_unlock(unsigned int key) {
    if (key) return;
    interrupts_locked = false;
    if (in_isr) return;
    gr_interrupts_enable(true);
    gr_zephyr_raise_levels();
}

bool k_is_in_isr(void) { return in_isr; }

bool gr_zephyr_enter_isr(void) {
    if (in_isr || interrupts_locked) return false;
    gr_interrupts_enable(false);
    in_isr = true;
    return true;
}

void gr_zephyr_leave_isr(void) {
    in_isr = false;
    gr_interrupts_enable(!interrupts_locked);
}

int k_mutex_init(struct k_mutex *mutex) {
    mutex->lock_count = 0;
    return 0;
}

/* Zephyr's mutexes are recursive, so the only thread never has to wait. */
int k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout) {
    ARG_UNUSED(timeout);
    __ASSERT(!in_isr, "an interrupt handler cannot lock a mutex");
    mutex->lock_count++;
    mutex_lock_count++;
    return 0;
}

int k_mutex_unlock(struct k_mutex *mutex) {
    if (mutex->lock_count == 0) return -EINVAL;
    mutex->lock_count--;
    mutex_lock_count--;
    return 0;
}

bool gr_zephyr_any_mutex_locked(void) { return mutex_lock_count > 0; }

int k_sem_init(struct k_sem *sem, unsigned int count, unsigned int limit) {
    if (limit == 0 || count > limit) return -EINVAL;
    *sem = (struct k_sem){count, limit};
    return 0;
}

int k_sem_take(struct k_sem *sem, k_timeout_t timeout) {
    const bool may_wait = !K_TIMEOUT_EQ(timeout, K_NO_WAIT);
    __ASSERT(!in_isr || !may_wait, "an interrupt handler cannot wait for a semaphore");
    if (sem->count == 0 && !gr_zephyr_wait(&sem->count, gr_zephyr_deadline_us(timeout)))
        return may_wait ? -EAGAIN : -EBUSY;
    sem->count--;
    return 0;
}

void k_sem_give(struct k_sem *sem) {
    if (sem->count < sem->limit) sem->count++;
}

void k_sem_reset(struct k_sem *sem) { sem->count = 0; }

unsigned int k_sem_count_get(const struct k_sem *sem) { return sem->count; }
