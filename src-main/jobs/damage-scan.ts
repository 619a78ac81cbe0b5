import { mergeDamage, type Damage } from '../decode/damage';
import type { RowSlice } from '../decode/table';
import { scan, type Job, type Task } from './job';
import type { Rows } from './rows';

export const damageTask: Task<{ slice: RowSlice }, Damage | null> = {
  name: 'damage',
  run(table, { slice }) {
    let damage: Damage | null = null;
    for (const batch of table.batches(slice)) damage = mergeDamage(damage, batch.damage);
    return damage;
  },
};

/** Finds the damage that the index does not know of. That costs nothing for a table that can have none. */
export async function findDamage(job: Job, rows: Rows): Promise<Damage | null> {
  if (!job.table.mayShowDamage) return null;
  let damage: Damage | null = null;
  for await (const found of scan(job, rows, damageTask, {})) damage = mergeDamage(damage, found);
  return damage;
}
