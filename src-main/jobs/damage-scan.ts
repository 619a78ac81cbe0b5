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

/** Costs nothing unless the records have a fixed size and lengths of their own, which is the only way to be damaged. */
export async function findDamage(job: Job, rows: Rows): Promise<Damage | null> {
  const { plan } = job.table;
  if (plan.stride === null || !plan.root.walked) return null;
  let damage: Damage | null = null;
  for await (const found of scan(job, rows, damageTask, {})) damage = mergeDamage(damage, found);
  return damage;
}
