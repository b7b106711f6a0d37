/* Time, locks and the system work queue, for one thread. */
#ifndef GAUGERIG_ZEPHYR_KERNEL_H
#define GAUGERIG_ZEPHYR_KERNEL_H

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <zephyr/device.h>
#include <zephyr/sys/__assert.h>
#include <zephyr/sys/printk.h>
#include <zephyr/sys/util.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MSEC_PER_SEC 1000U
#define USEC_PER_MSEC 1000U
#define USEC_PER_SEC 1000000U
#define NSEC_PER_USEC 1000U

typedef int64_t k_ticks_t;
typedef struct {
    k_ticks_t ticks;
} k_timeout_t;

#define K_TICKS_FOREVER ((k_ticks_t)-1)
#ifdef __cplusplus
#define K_TICKS(count) (k_timeout_t{(k_ticks_t)(count)})
#else
#define K_TICKS(count) ((k_timeout_t){(k_ticks_t)(count)})
#endif
#define GR_ZEPHYR_TIMEOUT(count, per_second)                                                                           \
    K_TICKS(DIV_ROUND_UP(MAX((k_ticks_t)(count), 0) * CONFIG_SYS_CLOCK_TICKS_PER_SEC, per_second))
#define K_NO_WAIT K_TICKS(0)
#define K_FOREVER K_TICKS(K_TICKS_FOREVER)
#define K_USEC(us) GR_ZEPHYR_TIMEOUT(us, 1000000)
#define K_MSEC(ms) GR_ZEPHYR_TIMEOUT(ms, 1000)
#define K_SECONDS(s) K_MSEC((s)*1000LL)
#define K_MINUTES(min) K_SECONDS((min)*60LL)
#define K_HOURS(h) K_MINUTES((h)*60LL)
#define K_TIMEOUT_EQ(a, b) ((a).ticks == (b).ticks)

int32_t k_sleep(k_timeout_t timeout);
int32_t k_msleep(int32_t ms);
int32_t k_usleep(int32_t us);
void k_busy_wait(uint32_t us);
void k_yield(void);

int64_t k_uptime_ticks(void);
int64_t k_uptime_get(void);
uint32_t k_uptime_get_32(void);
int64_t k_uptime_delta(int64_t *reference_ms);

unsigned int irq_lock(void);
void irq_unlock(unsigned int key);
bool k_is_in_isr(void);

struct k_mutex {
    uint32_t lock_count;
};

#define K_MUTEX_DEFINE(name) struct k_mutex name = {0}
int k_mutex_init(struct k_mutex *mutex);
int k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout);
int k_mutex_unlock(struct k_mutex *mutex);

struct k_sem {
    unsigned int count;
    unsigned int limit;
};

#define K_SEM_MAX_LIMIT UINT_MAX
#define K_SEM_DEFINE(name, count, limit) struct k_sem name = {count, limit}
int k_sem_init(struct k_sem *sem, unsigned int count, unsigned int limit);
int k_sem_take(struct k_sem *sem, k_timeout_t timeout);
void k_sem_give(struct k_sem *sem);
void k_sem_reset(struct k_sem *sem);
unsigned int k_sem_count_get(const struct k_sem *sem);

struct k_work;
typedef void (*k_work_handler_t)(struct k_work *work);

struct k_work {
    k_work_handler_t handler;
    uint64_t due_us;
    struct k_work *next;
};

struct k_work_delayable {
    struct k_work work;
};

#define K_WORK_DEFINE(name, handler) struct k_work name = {handler, 0, NULL}
#define K_WORK_DELAYABLE_DEFINE(name, handler) struct k_work_delayable name = {{handler, 0, NULL}}
void k_work_init(struct k_work *work, k_work_handler_t handler);
int k_work_submit(struct k_work *work);
void k_work_init_delayable(struct k_work_delayable *delayable, k_work_handler_t handler);
struct k_work_delayable *k_work_delayable_from_work(struct k_work *work);
int k_work_schedule(struct k_work_delayable *delayable, k_timeout_t delay);
int k_work_reschedule(struct k_work_delayable *delayable, k_timeout_t delay);
int k_work_cancel_delayable(struct k_work_delayable *delayable);

#ifdef __cplusplus
}
#endif

#endif
