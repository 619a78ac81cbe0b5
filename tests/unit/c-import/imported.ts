import { importC, type ImportOptions } from '../../../src-main/c-import';
import { BytegridError } from '../../../src-main/messages/errors';
import { wholeTable } from '../../support/read';

export function planOf(layout: unknown) {
  const { stream, columns } = wholeTable(new Uint8Array(0), layout);
  return { ...stream.plan, columns };
}

export function layoutOf(text: string, { struct, ...options }: Partial<ImportOptions> & { struct?: string } = {}) {
  const imported = importC(text, { abi: 'sysv64', ...options });
  return imported.layout(struct ?? imported.likeliest);
}

/** Each column as `name type @offset`, then the record's size. */
export function summary(...args: Parameters<typeof layoutOf>) {
  const { columns, stride } = planOf(layoutOf(...args));
  return `${columns.map(({ name, type, offset }) => `${name} ${type} @${offset}`).join(', ')} = ${stride}`;
}

export function refusal(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof BytegridError) return error;
    throw error;
  }
  throw new Error('It was not refused.');
}

/** A `readInclude` over files in memory. */
export function headers(files: Record<string, string>) {
  return (name: string) => (Object.hasOwn(files, name) ? { name, text: files[name] } : undefined);
}
