/* The I2C adapter behind a program's /dev/i2c-1. */
#ifndef GR_FIRMWARE_LINUX_ADAPTER_H
#define GR_FIRMWARE_LINUX_ADAPTER_H

#include "bus/controller.h"
#include "firmware/linux/program_protocol.h"

typedef struct gr_adapter {
    uint64_t retry_count, message_count;
    gr_message_head heads[GR_MOST_MESSAGES];
    uint8_t bytes[GR_MOST_MESSAGES][GR_LONGEST_MESSAGE + GR_LONGEST_BLOCK];
} gr_adapter;

/* False if the request is cut short or beyond the limits. */
bool gr_adapter_receive(gr_adapter *adapter, gr_link *link, uint64_t message_count);

/* Returns an errno value, 0, or GR_I2C_CONTROLLER_RESET. */
int gr_adapter_transfer(gr_adapter *adapter, gr_controller *controller);
void gr_adapter_send_reads(const gr_adapter *adapter, gr_link *link);

#endif
