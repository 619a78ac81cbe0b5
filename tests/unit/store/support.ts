import { onTestFinished } from 'vitest';
import type { Layout } from '../../../src-main/layout/format';
import { Library } from '../../../src-main/store/library';
import { scratchFolder } from '../../support/scratch';

export function openLibrary(folder = scratchFolder()) {
  const library = Library.open(folder);
  onTestFinished(() => library.close());
  return library;
}

export function layoutOf(field: string, rest: Partial<Layout> = {}): Layout {
  return { format: 1, record: [[field, 'u32']], ...rest };
}

export function names(items: { name: string }[]) {
  return items.map((item) => item.name);
}
