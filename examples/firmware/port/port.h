/* All that the rest of the firmware knows of the processor and the board. */
#ifndef PORT_H
#define PORT_H

#include "config.h"
#include "lib/bits.h"

#if defined(__x86_64__)
#include "sim/board.h"
#elif defined(__arm__)
#include "arm/board.h"
#elif defined(__riscv)
#include "riscv/board.h"
#else
#error "There is no port for this processor"
#endif

#define WORD_BYTES __SIZEOF_POINTER__
#define STACK_BYTES ALIGN_UP(STACK_WORDS * WORD_BYTES, CACHE_LINE)
#define CYCLES_PER_TICK (CPU_HZ / CONFIG_TICK_HZ)

/* REG(UART, DATA) is the register at UART_BASE + UART_DATA. */
#define REG(device, name) MMIO(device##_BASE + device##_##name)

#endif
