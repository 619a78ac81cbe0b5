/** Run as a process: saves `count` layouts called `<prefix>-<n>`, and prints each name once its save has returned. */
import { writeSync } from 'node:fs';
import { Store } from '../../../src-main/store/store';

const [folder, prefix, count] = process.argv.slice(2);
let store = Store.open(folder);
for (let n = 0; n < Number(count); n++) {
  const name = `${prefix}-${n}`;
  store.layouts.put(name, { format: 1, record: [[name, 'u8']] });
  store.layouts.put('shared', { format: 1, record: [[name, 'u8']] });
  writeSync(1, `${name}\n`);
  // So that kills also land in backups, checkpoints and opening.
  if (n % 4 === 3) {
    store.close();
    store = Store.open(folder);
  }
}
store.close();
