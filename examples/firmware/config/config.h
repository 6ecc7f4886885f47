/* What this build of the weather station contains. */
#ifndef CONFIG_H
#define CONFIG_H

#define CONFIG_TICK_HZ 1000
#define CONFIG_MAX_TASKS 8
#define CONFIG_SAMPLE_MS 250
#define CONFIG_CRC_TABLE 1
#define CONFIG_RING_STATS 1
#define CONFIG_RADIO_RETRIES 3

#ifndef CONFIG_LOG_LEVEL
#define CONFIG_LOG_LEVEL 2
#endif

#define CONSOLE_BAUD 115200

#endif
