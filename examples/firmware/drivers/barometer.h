#ifndef DRIVERS_SENSOR_H
#define DRIVERS_SENSOR_H

#include "drivers/spi.h"

#define BAROMETER_READ 0x2a

static inline uint16_t barometer_read(void)
{
    return spi_exchange(BAROMETER_READ);
}

#endif
