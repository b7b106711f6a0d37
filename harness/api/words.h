/* Settings as a test writes them: name=value words. Each call that returns false has failed the test. */
#ifndef GR_API_WORDS_H
#define GR_API_WORDS_H

#include <stdarg.h>

#include "base/duration.h"
#include "base/settings.h"

#define GR_WORDS_MAX_COUNT 64
#define GR_API_LARGEST_INTEGER 9007199254740991.0

typedef struct gr_words {
    int length; /* of the whole text, which may not have fitted */
    char text[1024], split_text[1024];
    struct {
        const char *name, *value;
    } list[GR_WORDS_MAX_COUNT];
    size_t count;
    gr_setting settings[GR_WORDS_MAX_COUNT + 1];
} gr_words;

/* Never fails, so that the caller can end its va_list first. format may be NULL. */
void gr_words_format(gr_words *words, const char *format, va_list arguments);

/* In a function whose last named parameter is the format. */
#define GR_WORDS_FORMAT(words, format)                                                                                 \
    do {                                                                                                               \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        gr_words_format(words, format, arguments);                                                                     \
        va_end(arguments);                                                                                             \
    } while (0)

bool gr_words_split(gr_words *words);

/* Returns the value of a word, or NULL. */
const char *gr_words_find(const gr_words *words, const char *name);

/* As gr_words_find, and removes the word. */
const char *gr_words_take(gr_words *words, const char *name);

/* Fills in words->settings from the words that are left. */
bool gr_words_convert(gr_words *words, const gr_option_table *table, unsigned variant, bool only_live);

/* Converts them, and stores them in a struct of doubles over the table's defaults. */
bool gr_words_store(gr_words *words, const gr_option_table *table, void *values);

bool gr_words_parse_duration(const char *what, const char *text, double *ns);

#endif
