/* For a function that hides another of the same name. */
#ifndef ADAPTER_MODEL_NEXT_H
#define ADAPTER_MODEL_NEXT_H

#include <dlfcn.h>

static inline void *find_next(void **cache, const char *name) {
    if (!*cache) *cache = dlsym(RTLD_NEXT, name);
    return *cache;
}

/* The hidden function. */
#define NEXT(function)                                                                                                 \
    __extension__({                                                                                                    \
        static void *cache;                                                                                            \
        (__typeof__(&(function)))find_next(&cache, #function);                                                         \
    })

#endif
