/** C and C++ source, which `c-import/` reads. */
import { importC, includesBeside } from '../c-import';
import type { Importer } from './importer';
import { importStruct } from './structs';

export const read: Importer = ({ text, path, name, settings }) => {
  const { abi = 'sysv64', endian } = settings;
  const readInclude = path === undefined ? undefined : includesBeside(path);
  return importStruct(importC(text, { abi, endian, fileName: name, readInclude }), settings);
};
