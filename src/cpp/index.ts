export { type CppOptions, type CppResult, cpp } from './cpp.js';
export type { Excerpt } from './excerpt.js';
export type { CppDiagnostic, CppRemark } from './messages.js';
export { writeFully } from './streams.js';
