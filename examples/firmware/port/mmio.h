/* Registers on real hardware. */
#ifndef PORT_MMIO_H
#define PORT_MMIO_H

#include <stdint.h>

#define MMIO(address) (*(volatile uint32_t *)(uintptr_t)(address))

#endif
