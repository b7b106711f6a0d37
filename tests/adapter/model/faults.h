/* Failures that strike at a given rise of SCL. */
#ifndef ADAPTER_MODEL_FAULTS_H
#define ADAPTER_MODEL_FAULTS_H

#include <stdbool.h>

typedef struct {
    bool muted, stalls_next_transfer, signalled;
} fault_state;

extern fault_state faults;

void faults_init(void);

#endif
