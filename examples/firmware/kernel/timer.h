#ifndef KERNEL_TIMER_H
#define KERNEL_TIMER_H

#include "kernel/task.h"
#include "port/port.h"

#define TIMER_COUNT 0x00
#define TIMER_RELOAD 0x04
#define MS_TO_TICKS(ms) DIV_ROUND((ms) * CONFIG_TICK_HZ, 1000)

#if defined(__x86_64__) || defined(__riscv64)
typedef uint64_t ticks_t;
#else
typedef uint32_t ticks_t;
#endif

static inline ticks_t timer_now(void)
{
    return REG(TIMER, COUNT);
}

#endif
