export { type Abi, ABIS } from './abi';
export { toCStruct } from './generate/c-struct';
export { toNumpyDtype } from './generate/numpy-dtype';
export { type CImport, importC, type ImportOptions } from './import';
export { C_LIMITS } from './limits';
export { type CReading, type CRequest, readC } from './reading';
