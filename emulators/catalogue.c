#include "catalogue.h"

#include "lc709205f/lc709205f.h"

const gr_chip_type *const gr_catalogue[] = {
    &gr_lc709205f,
    &gr_lc709204f,
    &gr_lc709203f,
    NULL,
};
