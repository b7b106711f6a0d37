#include "observers/recording/log.h"

#include <stdlib.h>

/* A second cursor runs ahead to each transfer's end, so that what happened meanwhile need not be kept. */
void gr_log_add_rig(FILE *file, const gr_log_style *style, const gr_span *span) {
    gr_cursor cursor = gr_cursor_open(span);
    gr_cursor ahead = gr_cursor_open(span);
    gr_whole_transfer whole = {0};
    style->rig(file, span->rig + 1);
    for (const gr_entry *entry = gr_cursor_next(&cursor); entry; entry = gr_cursor_next(&cursor)) {
        if (entry->kind == GR_ENTRY_BEGIN) {
            ahead.offset = cursor.offset;
            gr_whole_transfer_read(&whole, &ahead, entry);
            style->transfer(file, &whole);
        } else {
            style->entry(file, entry);
        }
    }
    free(whole.steps);
    gr_cursor_close(&ahead);
    gr_cursor_close(&cursor);
}
