/* The simulator, which runs on a developer's machine. Its registers are an array. */
#ifndef PORT_SIM_BOARD_H
#define PORT_SIM_BOARD_H

#include <stdint.h>

#define BOARD_NAME "simulator"
#define CPU_HZ MHZ(1000)
#define CACHE_LINE 64
#define STACK_WORDS KIB(2)

#define UART_BASE 0x000
#define SPI_BASE 0x100
#define TIMER_BASE 0x200

extern volatile uint32_t sim_registers[0x100];

#define MMIO(address) sim_registers[(address) / 4]
#define CPU_IDLE() __asm__ volatile("pause")

#endif
