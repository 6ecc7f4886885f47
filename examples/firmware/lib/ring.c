#include "config.h"
#include "lib/ring.h"

bool ring_put(struct ring *ring, uint8_t byte)
{
    if (RING_NEXT(ring->head) == ring->tail) {
#ifdef CONFIG_RING_STATS
        ring->dropped++;
#endif
        return false;
    }
    ring->bytes[ring->head] = byte;
    ring->head = RING_NEXT(ring->head);
    return true;
}

bool ring_get(struct ring *ring, uint8_t *byte)
{
    if (ring->head == ring->tail)
        return false;
    *byte = ring->bytes[ring->tail];
    ring->tail = RING_NEXT(ring->tail);
    return true;
}
