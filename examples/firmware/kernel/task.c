/* Runs each task when it is due, and sleeps in between. */
#include "kernel/task.h"

static struct task tasks[CONFIG_MAX_TASKS];
static unsigned started;

void task_start(void (*run)(void), uint32_t period)
{
    if (started == COUNT_OF(tasks))
        return;
    tasks[started].run = run;
    tasks[started++].period = period;
}

_Noreturn void task_loop(void)
{
    REG(TIMER, RELOAD) = CYCLES_PER_TICK;
    for (;;) {
        for (struct task *task = tasks; task < tasks + started; task++) {
            if (timer_now() < task->due)
                continue;
            task->due += task->period;
            task->run();
        }
        CPU_IDLE();
    }
}
