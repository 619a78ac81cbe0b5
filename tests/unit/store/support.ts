import { onTestFinished } from 'vitest';
import type { Layout } from '../../../src-main/layout/format';
import { Store } from '../../../src-main/store/store';
import { scratchFolder } from '../../support/scratch';

export function openStore(folder = scratchFolder()) {
  const store = Store.open(folder);
  onTestFinished(() => store.close());
  return store;
}

export function layoutOf(field: string, rest: Partial<Layout> = {}): Layout {
  return { format: 1, record: [[field, 'u32']], ...rest };
}

export function names(items: { name: string }[]) {
  return items.map((item) => item.name);
}
