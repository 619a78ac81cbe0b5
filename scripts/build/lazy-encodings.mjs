import { createRequire } from 'node:module';

const NAME = 'encodings';

/**
 * Keeps iconv-lite's tables in a file of their own, beside the other CommonJS chunks. iconv-lite requires them when it
 * first decodes, but bundled with it they would be 300 KB for every thread to parse as it starts.
 * @returns {import('vite').Plugin}
 */
export function lazyEncodings() {
  return {
    name: 'lazy-encodings',
    enforce: 'pre',
    buildStart() {
      const id = createRequire(import.meta.url).resolve('iconv-lite/encodings/index.js');
      this.emitFile({ type: 'chunk', id, fileName: `${NAME}.cjs` });
    },
    resolveId(id, importer) {
      const isTables = id === '../encodings' && importer?.includes('iconv-lite');
      return isTables ? { id: `./${NAME}.cjs`, external: true } : null;
    },
  };
}
