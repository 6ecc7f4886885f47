#ifndef DRIVERS_SENSOR_H
#define DRIVERS_SENSOR_H

#include "drivers/spi.h"

#define THERMOMETER_READ 0x50

static inline uint16_t thermometer_read(void)
{
    return spi_exchange(THERMOMETER_READ);
}

#endif
