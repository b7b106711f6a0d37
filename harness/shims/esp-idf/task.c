/* Runs app_main, and then each task in turn on the same stack. */
#include "shim.h"

#include <esp_log.h>

struct gr_esp_task {
    TaskFunction_t function;
    void *argument;
    char name[16];
    struct gr_esp_task *next;
};

/* A bare driver has none. */
__attribute__((weak)) void app_main(void);

static struct gr_esp_task *waiting, *running;

BaseType_t xTaskCreate(TaskFunction_t function, const char *name, uint32_t stack_bytes, void *argument,
                       UBaseType_t priority, TaskHandle_t *handle) {
    (void)stack_bytes;
    (void)priority;
    struct gr_esp_task *task = malloc(sizeof *task), **link = &waiting;
    if (!task) return pdFAIL;
    *task = (struct gr_esp_task){.function = function, .argument = argument};
    snprintf(task->name, sizeof task->name, "%s", name ? name : "");
    while (*link) link = &(*link)->next;
    *link = task;
    if (handle) *handle = task;
    return pdPASS;
}

__attribute__((noreturn)) static void run_next_task(void) {
    free(running);
    running = NULL;
    while (!waiting) gr_sleep_us(GR_FOREVER);
    running = waiting;
    waiting = running->next;
    running->function(running->argument);
    ESP_LOGE("gaugerig", "task \"%s\" returned; a task must end with vTaskDelete", running->name);
    abort();
}

void vTaskDelete(TaskHandle_t task) {
    if (!task || task == running) run_next_task();
    struct gr_esp_task **link = &waiting;
    while (*link && *link != task) link = &(*link)->next;
    if (*link) *link = task->next;
    free(task);
}

void gr_esp_before_blocking(void) {
    static bool has_warned;
    if (gr_esp_interrupts_are_off()) {
        ESP_LOGE("gaugerig", "an interrupt handler or a critical section cannot block");
        abort();
    }
    if (!waiting || has_warned) return;
    has_warned = true;
    ESP_LOGW("gaugerig", "task \"%s\" will not start until \"%s\" ends: there is one thread", waiting->name,
             running ? running->name : "app_main");
}

void esp_restart(void) {
    gr_system_reset();
    abort();
}

int main(void) {
    if (app_main) app_main();
    run_next_task();
}
