/* The second board: a 64-bit RISC-V core. */
#ifndef PORT_RISCV_BOARD_H
#define PORT_RISCV_BOARD_H

#include "port/mmio.h"

#define BOARD_NAME "station-rv"
#define CPU_HZ MHZ(400)
#define CACHE_LINE 64
#define STACK_WORDS 250

#define UART_BASE 0x10000000
#define SPI_BASE 0x10040000
#define TIMER_BASE 0x02000000

/* The level shifter of the prototype is slow. */
#define CONSOLE_BAUD 57600

#define CPU_IDLE() __asm__ volatile("wfi")

#endif
