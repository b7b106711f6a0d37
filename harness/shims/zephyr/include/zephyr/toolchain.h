/* Compiler attributes. Nearly every other header includes this one. */
#ifndef GAUGERIG_ZEPHYR_TOOLCHAIN_H
#define GAUGERIG_ZEPHYR_TOOLCHAIN_H

#include <zephyr/autoconf.h>
#include <zephyr/types.h>

/* Devices must start before the application does, so the shim takes the symbol "main" for itself. */
int main(void) __asm__("gr_zephyr_main");

#ifdef __cplusplus
#define GR_ZEPHYR_STATIC_ASSERT static_assert
#else
#define GR_ZEPHYR_STATIC_ASSERT _Static_assert
#endif

#define BUILD_ASSERT(condition, ...) GR_ZEPHYR_STATIC_ASSERT(condition, "" __VA_ARGS__)
#define ARG_UNUSED(name) (void)(name)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define FUNC_NORETURN __attribute__((noreturn))
#define CODE_UNREACHABLE __builtin_unreachable()
#define likely(condition) (!!(condition))
#define unlikely(condition) (!!(condition))

/* NOLINTBEGIN(bugprone-reserved-identifier): Zephyr's names */
#define __packed __attribute__((packed))
#define __aligned(bytes) __attribute__((aligned(bytes)))
#define __maybe_unused __attribute__((unused))
#define __weak __attribute__((weak))
#define __fallthrough __attribute__((fallthrough))
#define __subsystem
/* NOLINTEND(bugprone-reserved-identifier) */

#endif
