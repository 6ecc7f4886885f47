/* <stdbool.h> for the built-in targets of cppgraph. */
#ifndef __CPPGRAPH_STDBOOL_H
#define __CPPGRAPH_STDBOOL_H

#ifdef __cplusplus
#define _Bool bool
#else
#define bool _Bool
#if defined __STDC_VERSION__ && __STDC_VERSION__ > 201710L
#define true ((_Bool)+1u)
#define false ((_Bool)+0u)
#else
#define true 1
#define false 0
#endif
#endif
#define __bool_true_false_are_defined 1

#endif
