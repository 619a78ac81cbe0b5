/** Writes to standard error. If that fails there is nowhere to say so, and the command's own outcome stands. */
export function printError(text: string): void {
  if (!process.stderr.listeners('error').includes(ignore)) process.stderr.on('error', ignore);
  process.stderr.write(text);
}

function ignore(): void {}
