#ifndef APP_TELEMETRY_H
#define APP_TELEMETRY_H

#include <stdint.h>

void telemetry_send(uint16_t reading);
void telemetry_send_temperature(void);

#endif
