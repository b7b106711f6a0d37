/* The kernel's side of the adapter's device node. The model runs on umockdev's thread, on real time. */
#ifndef ADAPTER_UMOCKDEV_USBFS_H
#define ADAPTER_UMOCKDEV_USBFS_H

#include <umockdev.h>

UMockdevIoctlBase *usbfs_new(void);

/* Releases what is still claimed, and stops the model for good. */
void usbfs_stop(void);

#endif
