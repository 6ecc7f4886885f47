#ifndef LIB_BITS_H
#define LIB_BITS_H

#include <stdint.h>

#define BIT(n) (1u << (n))
#define KIB(n) ((n) * 1024)
#define MHZ(n) ((n) * 1000000)
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND(n, d) (((n) + (d) / 2) / (d))
#define ALIGN_UP(n, to) (((n) + (to) - 1) / (to) * (to))

#endif
