/** Builds the library. Its two entry points share their code, so a class is the same through either. */
import { writeFileSync } from 'node:fs';
import { builtinModules, createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'vite';
import { license } from './notices.mjs';

const ENTRIES = { index: 'src-main/index.ts', node: 'src-main/node/index.ts' };

/** The modules of Node that iconv-lite and its dependencies ask for. */
const REPLACED = ['buffer', 'string_decoder', 'stream'];

/**
 * Gives iconv-lite the npm packages in place of Node's modules, so that text is read alike in a browser and in Node. It
 * needs no streams. Our own code names Node's modules with `node:`, and so is left alone.
 * @returns {import('vite').Plugin}
 */
function portableIconv() {
  const noStreams = '\0no-streams';
  const { resolve } = createRequire(import.meta.url);
  return {
    name: 'portable-iconv',
    enforce: 'pre',
    resolveId: (id) => (id === 'stream' ? noStreams : REPLACED.includes(id) ? resolve(`${id}/`) : null),
    load: (id) => (id === noStreams ? 'export {};' : null),
  };
}

/** @param {string} outDir */
export async function bundleLibrary(outDir) {
  await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [portableIconv()],
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20',
      outDir,
      emptyOutDir: true,
      license,
      rolldownOptions: {
        input: ENTRIES,
        // Otherwise the first entry point would also export all that the second shares with it.
        preserveEntrySignatures: 'strict',
        external: [/^node:/, ...builtinModules.filter((name) => !REPLACED.includes(name))],
        output: [
          { format: 'es', entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs', polyfillRequire: false },
          { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' },
        ],
      },
    },
  });
}

/** @param {string} outDir */
export async function declareLibrary(outDir) {
  const { default: ts } = await import('typescript');
  const { compilerOptions } = ts.readConfigFile('tsconfig.json', ts.sys.readFile).config;
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, '.');
  const program = ts.createProgram(Object.values(ENTRIES), {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    // Without what is marked as internal, the declarations need none of Node's types.
    stripInternal: true,
    rootDir: 'src-main',
    outDir: join(outDir, 'types'),
  });
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  // The declarations import each other without extensions, which every resolution mode accepts of CommonJS alone.
  writeFileSync(join(outDir, 'types/package.json'), '{ "type": "commonjs" }\n');
  for (const [name, source] of Object.entries(ENTRIES)) {
    const types = source.replace('src-main', './types').replace(/\.ts$/, '.js');
    for (const extension of ['mts', 'cts'])
      writeFileSync(join(outDir, `${name}.d.${extension}`), `export * from '${types}';\n`);
  }
}
