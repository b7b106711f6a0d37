#include "cell/chemistry.h"

const gr_chemistry *const gr_chemistries[] = {&gr_li_ion_4v2, &gr_li_ion_4v35, &gr_li_ion_4v4,
                                              &gr_li_mno2,    &gr_li_socl2,    NULL};
