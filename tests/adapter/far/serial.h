/* The board's console. */
#ifndef ADAPTER_FAR_SERIAL_H
#define ADAPTER_FAR_SERIAL_H

void serial_init(void);

/* Between these two, what is printed to stdout is the board's. */
void serial_take_stdout(void);
void serial_return_stdout(void);

#endif
