/* <stdalign.h> for the built-in targets of cppgraph. */
#ifndef __CPPGRAPH_STDALIGN_H
#define __CPPGRAPH_STDALIGN_H

#ifndef __cplusplus
#define alignas _Alignas
#define alignof _Alignof
#define __alignas_is_defined 1
#define __alignof_is_defined 1
#endif

#endif
