#include "catalogue.h"

#define CHIP(name) extern const gr_chip_type gr_##name;
#include "catalogue.def"
#undef CHIP

#define CHIP(name) &gr_##name,
static const gr_chip_type *const chips[] = {
#include "catalogue.def"
    NULL,
};

const gr_chip_type *const *const gr_catalogue = chips;
