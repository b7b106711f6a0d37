/* far=chips: the emulators, each with a cell. */
#ifndef ADAPTER_FAR_CHIPS_H
#define ADAPTER_FAR_CHIPS_H

void chips_init(void);

#endif
