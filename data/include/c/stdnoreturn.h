/* <stdnoreturn.h> for the built-in targets of cppgraph. */
#ifndef __CPPGRAPH_STDNORETURN_H
#define __CPPGRAPH_STDNORETURN_H

#ifndef __cplusplus
#define noreturn _Noreturn
#endif

#endif
