/* The first board: an ARM926 with a DMA channel for its UART. */
#ifndef PORT_ARM_BOARD_H
#define PORT_ARM_BOARD_H

#include "port/mmio.h"

#define BOARD_NAME "station-a9"
#define CPU_HZ MHZ(200)
#define CACHE_LINE 32
#define STACK_WORDS 250

#define UART_BASE 0x40010000
#define SPI_BASE 0x40020000
#define TIMER_BASE 0x40030000
#define DMA_BASE 0x40040000
#define BOARD_HAS_DMA 1

#define CPU_IDLE() __asm__ volatile("mcr p15, 0, %0, c7, c0, 4" : : "r"(0))

#endif
