#ifndef KERNEL_TASK_H
#define KERNEL_TASK_H

#include "kernel/timer.h"
#include "port/port.h"

struct task {
    void (*run)(void);
    uint32_t period, due;
    _Alignas(CACHE_LINE) uint8_t stack[STACK_BYTES];
};

void task_start(void (*run)(void), uint32_t period);
_Noreturn void task_loop(void);

#endif
