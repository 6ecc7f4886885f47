#include "drivers/uart.h"

#ifdef BOARD_HAS_DMA
#include "drivers/dma.h"
#endif

struct ring uart_received;

void uart_init(void)
{
    REG(UART, DIVISOR) = DIV_ROUND(CPU_HZ, 16 * CONSOLE_BAUD);
}

void uart_interrupt(void)
{
    ring_put(&uart_received, (uint8_t)REG(UART, DATA));
}

void uart_print(const char *text)
{
#ifdef BOARD_HAS_DMA
    dma_send(text, __builtin_strlen(text));
#else
    for (; *text; text++) {
        while (REG(UART, STATUS) & UART_TX_FULL)
            CPU_IDLE();
        REG(UART, DATA) = (uint8_t)*text;
    }
#endif
}
