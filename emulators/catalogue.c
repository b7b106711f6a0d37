#include "catalogue.h"

#include "ads7142/ads7142.h"
#include "board/board.h"
#include "bq35100/bq35100.h"
#include "charger/charger.h"
#include "da1468x/da1468x.h"
#include "lc709205f/lc709205f.h"

const gr_chip_type *const gr_catalogue[] = {
    &gr_lc709205f, &gr_lc709204f, &gr_lc709203f,   &gr_bq35100,         &gr_ads7142,
    &gr_da1468x,   &gr_charger,   &gr_load_switch, &gr_shunt_amplifier, NULL,
};
