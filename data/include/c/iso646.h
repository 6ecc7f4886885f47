/* <iso646.h> for the built-in targets of cppgraph. */
#ifndef __CPPGRAPH_ISO646_H
#define __CPPGRAPH_ISO646_H

#ifndef __cplusplus
#define and &&
#define and_eq &=
#define bitand &
#define bitor |
#define compl ~
#define not !
#define not_eq !=
#define or ||
#define or_eq |=
#define xor ^
#define xor_eq ^=
#endif

#endif
