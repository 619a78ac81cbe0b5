/** Chooses among the rules and sync words that might frame a file. */
import type { Source } from '../../../source/source';
import { joinedSample } from '../sample';
import { alignments, startsEarlier } from './boundary';
import { findChecksum, type FrameChecksum } from './checksum-search';
import { bytesIn, FEWEST_FRAMES, isEnclosed, walk, type SyncFraming } from './frames';
import { findLeads, withAllKinds } from './size-rules';

/** Rules are looked for in so many bytes, and tried on so many frames, which should have some noise between them. */
const SEARCH_BYTES = 96 * 1024;
const TRIAL_FRAMES = 2000;
const MOST_TRIAL_BYTES = 2 ** 20;
const LEADS_TRIED = 6;
/** A search for a checksum takes time in proportion to a frame's size, so the searches stop after this many bytes. */
const CHECKSUM_BUDGET = 3000;
const SEARCH_OVERHEAD = 200;
/** How well a rule must fit if it has a checksum to prove it, and else by what sets the size. */
const LEAST_FIT = { checksum: 0.2, length: 0.35, kind: 0.5, fixed: 0.5 };

export interface Synced extends SyncFraming {
  checksum: FrameChecksum | null;
  meanSize: number;
}

/** Takes the rule with the most frames that a checksum proves, or else the one that fits best. */
export function findSynced(source: Source, end: number): Synced | null {
  const all = findLeads(joinedSample(source, 0, end, SEARCH_BYTES));
  const leads = all.filter(({ fit }) => fit >= Math.max(LEAST_FIT.checksum, 0.5 * all[0].fit));
  if (leads.length === 0) return null;
  const trialBytes = Math.min(MOST_TRIAL_BYTES, Math.max(SEARCH_BYTES, TRIAL_FRAMES * leads[0].meanSize));
  const bytes = joinedSample(source, 0, end, trialBytes);
  const tried = new Set<string>();
  let budget = CHECKSUM_BUDGET;
  let proven: Synced | undefined;
  let provenFrames = 0;
  let unproven: Synced | undefined;
  for (const lead of leads.slice(0, LEADS_TRIED)) {
    for (const [place, { sync, rule: rough }] of alignments(bytes, lead).entries()) {
      const key = JSON.stringify([sync, rough]);
      if (tried.has(key) || budget < 0) continue;
      tried.add(key);
      const rule = rough.by === 'kind' ? withAllKinds(bytes, sync, rough) : rough;
      if (rule.by === 'kind' && rule.sizes.size < 2) continue;
      const linked = walk(bytes, { sync, rule });
      const enclosed = linked.filter(isEnclosed);
      if (enclosed.length < FEWEST_FRAMES || linked.length < 1.1 * provenFrames) continue;
      budget -= SEARCH_OVERHEAD + bytesIn(enclosed) / enclosed.length;
      const checksum = findChecksum(bytes, enclosed, sync.length);
      const isLikely = place === 0 && lead.fit >= LEAST_FIT[rule.by];
      if (checksum) {
        proven = { sync, rule, checksum, meanSize: lead.meanSize };
        provenFrames = linked.length;
      } else if (isLikely && !(rule.by === 'fixed' && startsEarlier(bytes, linked))) {
        unproven ??= { sync, rule, checksum, meanSize: lead.meanSize };
      }
    }
  }
  return proven ?? unproven ?? null;
}
