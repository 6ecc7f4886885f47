/* A queue of bytes between one interrupt handler and one task. */
#ifndef LIB_RING_H
#define LIB_RING_H

#include <stdbool.h>
#include <stdint.h>

#define RING_SIZE 64
#define RING_NEXT(i) (((i) + 1) % RING_SIZE)

struct ring {
#ifdef CONFIG_RING_STATS
    uint32_t dropped;
#endif
    volatile uint8_t head, tail;
    uint8_t bytes[RING_SIZE];
};

bool ring_put(struct ring *ring, uint8_t byte);
bool ring_get(struct ring *ring, uint8_t *byte);

#endif
