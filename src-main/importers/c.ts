/** C and C++ source, which `c-import/` reads. */
import { readC } from '../c-import';
import type { Importer } from './importer';

export const read: Importer = ({ data, ...request }) =>
  readC({ ...request, data: data && { size: data.source.size, start: data.start } });
