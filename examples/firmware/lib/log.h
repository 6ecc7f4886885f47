#ifndef LIB_LOG_H
#define LIB_LOG_H

#include "config.h"
#include "drivers/uart.h"

#define LOG_LEVEL_ERROR 1
#define LOG_LEVEL_INFO 2

#define LOG_ENABLED(level) (LOG_LEVEL_##level <= CONFIG_LOG_LEVEL)
#define LOG(level, text)                       \
    do {                                       \
        if (LOG_ENABLED(level))                \
            uart_print(#level ": " text "\n"); \
    } while (0)

#endif
