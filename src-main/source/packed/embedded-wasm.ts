/**
 * Compiles the WebAssembly that a package's script carries as base64. The packages' own wrappers are not used: each shares
 * one instance among all callers, never gives its memory back, and loops for ever on a damaged or cut-short stream.
 */
export function embeddedWasm(script: string): WebAssembly.Module {
  const [base64] = /AGFzbQ[A-Za-z\d+/=]+/.exec(script) ?? [];
  if (!base64) throw new Error('The package has no WebAssembly in it.');
  return new WebAssembly.Module(Buffer.from(base64, 'base64'));
}
