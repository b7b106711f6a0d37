/* Puts the adapter together with what is wired to it. */
#ifndef ADAPTER_START_H
#define ADAPTER_START_H

/* Only the first call does anything. */
void model_start(void);

#endif
