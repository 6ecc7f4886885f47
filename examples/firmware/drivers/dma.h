#ifndef DRIVERS_DMA_H
#define DRIVERS_DMA_H

#include <stddef.h>

#include "port/port.h"

#define DMA_SOURCE 0x00
#define DMA_LENGTH 0x04

static inline void dma_send(const void *bytes, size_t length)
{
    while (REG(DMA, LENGTH) != 0)
        CPU_IDLE();
    REG(DMA, SOURCE) = (uintptr_t)bytes;
    REG(DMA, LENGTH) = length;
}

#endif
