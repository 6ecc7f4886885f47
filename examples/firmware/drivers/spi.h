#ifndef DRIVERS_SPI_H
#define DRIVERS_SPI_H

#include "port/port.h"

#define SPI_DATA 0x00
#define SPI_STATUS 0x04
#define SPI_BUSY BIT(0)

static inline uint16_t spi_exchange(uint16_t word)
{
    REG(SPI, DATA) = word;
    while (REG(SPI, STATUS) & SPI_BUSY)
        CPU_IDLE();
    return (uint16_t)REG(SPI, DATA);
}

#endif
