/* Frames a reading for the radio, which sits on the SPI bus. */
#include "app/telemetry.h"
#include "drivers/thermometer.h"
#include "lib/log.h"

#define FRAME_START 0xa55a

static uint8_t checksum(uint16_t word)
{
    uint8_t crc = 0;
#if CONFIG_CRC_TABEL
    static const uint8_t table[4] = {0x00, 0x07, 0x0e, 0x09};
    for (int shift = 14; shift >= 0; shift -= 2)
        crc = (uint8_t)(crc << 2) ^ table[((crc >> 6) ^ (word >> shift)) & 3];
#else
    for (int shift = 15; shift >= 0; shift--)
        crc = (uint8_t)(crc << 1) ^ (((crc >> 7) ^ (word >> shift)) & 1 ? 0x07 : 0);
#endif
    return crc;
}

void telemetry_send(uint16_t reading)
{
    spi_exchange(FRAME_START);
    spi_exchange(reading);
    if (spi_exchange(checksum(reading)) != 0)
        LOG(ERROR, "the radio refused a frame");
}

void telemetry_send_temperature(void)
{
    telemetry_send(thermometer_read());
}
