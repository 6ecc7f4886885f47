#ifndef DRIVERS_UART_H
#define DRIVERS_UART_H

#include "lib/ring.h"
#include "port/port.h"

#define UART_DATA 0x00
#define UART_STATUS 0x04
#define UART_DIVISOR 0x08
#define UART_TX_FULL BIT(5)

extern struct ring uart_received;

void uart_init(void);
void uart_interrupt(void);
void uart_print(const char *text);

#endif
