#include "far/board.h"

#include <stdlib.h>

#include "far/controller.h"
#include "far/gpio.h"
#include "far/serial.h"
#include "firmware/coroutine.h"
#include "firmware/host/image.h"
#include "model/channel.h"
#include "model/model.h"
#include "model/pins.h"

/* A reboot takes time, or firmware that does nothing else would stop the clock. */
#define REBOOT_NS (10 * GR_US)
#define DAWN_NS GR_MS

static struct {
    char *path;
    gr_image image;
    gr_coroutine coroutine;
    gr_timer wake_timer, boot_timer, dawn_timer;
    gr_ns boot_ns;
    bool is_running, is_up;
} board = {.image = {.copy_fd = -1}};

bool board_is_running(void) { return board.is_running; }

gr_ns board_uptime_ns(void) { return model_now_ns() - board.boot_ns; }

/* Ends a lazy wait shortly before the board wakes, so that the host has seen an idle bus as recently as it really
 * would. */
static void on_dawn(void *context) {
    (void)context;
    bulk_notice_activity(&channels[0]);
}

void board_wait(gr_ns wake_ns) {
    if (wake_ns != GR_NEVER && wake_ns > model_after_ns(2 * DAWN_NS))
        model_timer_start_at(&board.dawn_timer, wake_ns - DAWN_NS);
    model_timer_start_at(&board.wake_timer, wake_ns);
    gr_coroutine_suspend(&board.coroutine);
}

static void wake(void) {
    if (board.is_up) gr_timer_start(&board.wake_timer, 0);
}

static void resume(void *context) {
    (void)context;
    serial_take_stdout();
    board.is_running = true;
    gr_coroutine_resume(&board.coroutine);
    board.is_running = false;
    serial_return_stdout();
}

static void run_firmware(void *context) {
    (void)context;
    gr_text error = {0};
    gr_symbol entry;
    if (!gr_image_load(&board.image, board.path, &error)) model_abort("cannot load %s: %s", board.path, error.chars);
    if (!gr_image_find(&board.image, "main", &entry)) model_abort("%s has no main()", board.path);
    ((int (*)(int, char **))entry.address)(0, (char *[]){NULL});
    for (;;) board_wait(GR_NEVER);
}

static void boot(void *context) {
    gr_image_unload(&board.image);
    gr_coroutine_restart(&board.coroutine, run_firmware, NULL);
    board.boot_ns = model_now_ns();
    board.is_up = true;
    resume(context);
}

static void halt(void) {
    board.is_up = false;
    gr_timer_stop(&board.wake_timer);
    gr_timer_stop(&board.boot_timer);
    controller_reset();
    gpio_reset();
}

static void restart(void) {
    halt();
    gr_timer_start(&board.boot_timer, REBOOT_NS);
}

void board_reboot(void) {
    restart();
    gr_coroutine_suspend(&board.coroutine);
}

static void on_reset(bool held) {
    halt();
    if (!held) gr_timer_start(&board.boot_timer, 0);
}

void board_init(void) {
    gr_text error = {0};
    if (!settings.firmware) model_abort("far=board needs firmware=PATH");
    if (!gr_image_check(settings.firmware, &error)) model_abort("cannot load %s: %s", settings.firmware, error.chars);
    board.path = realpath(settings.firmware, NULL);
    if (!board.path || !gr_coroutine_init(&board.coroutine)) model_abort("cannot set up the board: %m");
    model_timer_init(&board.wake_timer, resume, NULL);
    model_timer_init(&board.boot_timer, boot, NULL);
    model_timer_init(&board.dawn_timer, on_dawn, NULL);
    serial_init();
    controller_init(wake, restart);
    gpio_init(wake);
    pins_attach((far_side){on_reset, gpio_notice_acbus});
}
