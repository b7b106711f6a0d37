#ifndef GR_FIRMWARE_SANITIZER_H
#define GR_FIRMWARE_SANITIZER_H

#include <stddef.h>

/* Present only when AddressSanitizer is loaded, which the firmware alone may have asked for. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **fake_stack, const void *stack, size_t size);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *fake_stack, const void **old_stack, size_t *old_size);
__attribute__((weak)) void __asan_unpoison_memory_region(const volatile void *address, size_t size);
__attribute__((weak)) void *__asan_region_is_poisoned(void *address, size_t size);
__attribute__((weak)) void __asan_report_error(void *pc, void *frame, void *stack, void *address, int is_write,
                                               size_t size);
__attribute__((weak)) int __asan_report_present(void);
__attribute__((weak)) const char *__asan_get_report_description(void);
__attribute__((weak)) int __asan_get_report_access_type(void); /* 1 for a write */
__attribute__((weak)) size_t __asan_get_report_access_size(void);
/* NOLINTEND(bugprone-reserved-identifier) */

#endif
