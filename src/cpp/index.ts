export { type CppDiagnostic, type CppOptions, type CppResult, cpp } from './cpp.js';
