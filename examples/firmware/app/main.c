/* A weather station: reads its sensors four times a second, and sends the readings by radio. */
#include "app/telemetry.h"
#include "drivers/barometer.h"
#include "kernel/task.h"
#include "lib/log.h"

#ifdef __x86_64__
volatile uint32_t sim_registers[0x100];
#endif

static void send_pressure(void)
{
    telemetry_send(barometer_read());
}

int main(void)
{
    uart_init();
    LOG(INFO, "weather station " FIRMWARE_VERSION " on " BOARD_NAME);
    task_start(send_pressure, MS_TO_TICKS(CONFIG_SAMPLE_MS));
    task_start(telemetry_send_temperature, MS_TO_TICKS(CONFIG_SAMPLE_MS));
    task_loop();
}
