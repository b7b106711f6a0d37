/* Requests on the control endpoint. They bypass the FIFOs. */
#ifndef ADAPTER_MODEL_CONTROL_H
#define ADAPTER_MODEL_CONTROL_H

#include "model/usb.h"

/* False if the chip refuses the request. */
bool control_serve(usb_transfer *transfer);

#endif
