#include "start.h"

#include "far/board.h"
#include "far/chips.h"
#include "model/channel.h"
#include "model/faults.h"
#include "model/model.h"

void model_start(void) {
    if (model_rig) return;
    settings_read();
    model_rig = gr_rig_new(settings.seed);
    for (unsigned i = 0; i < channel_count(); i++) {
        channels[i].index = i;
        engine_init(&channels[i]);
        bulk_init(&channels[i]);
    }
    pins_init();
    faults_init();
    if (settings.far == FAR_BOARD) board_init();
    if (settings.far == FAR_CHIPS) chips_init();
}
