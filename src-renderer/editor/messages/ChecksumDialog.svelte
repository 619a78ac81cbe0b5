<!-- @component Tries every checksum on the file's first records, and lists them with the share of records that pass. -->
<script lang="ts">
  import Dialog from '../../controls/Dialog.svelte';
  import SearchList from '../../controls/SearchList.svelte';
  import { grouped, plural } from '../../numbers';
  import { doc } from '../../state/document.svelte';
  import { layout } from '../../state/layout.svelte';
  import { endianOf, unsignedOf, type PlainOrder } from '../field-facts';
  import { outlineOf } from '../outline';
  import { algorithms, checksumIndex, checksumOf, likeliestIndex, removeChecksum, setChecksum } from './checksum';
  import { percent, shareOf, tryChecksums, type Trial } from './probing';

  const { onclose }: { onclose: () => void } = $props();

  /** A checksum starts at one of the record's first fields, so only so many are tried unless one is asked for. */
  const STARTS_TRIED = 6;
  /** Below this share, a checksum is taken to pass by chance. */
  const CONVINCING = 0.2;

  const outline = outlineOf(layout.text);
  const known = algorithms(doc.vocabulary.crcs);
  const present = checksumOf(outline, known);
  const usual = endianOf(outline);
  const holders = [...outline.record.entries()].filter(([at, field]) => at > 0 && unsignedOf(field));

  let index = $state(likeliestIndex(outline));
  let from = $state<number | null>(null);
  let endian = $state<PlainOrder | null>(null);
  let trials = $state.raw<Trial[] | null>(null);
  let picked = $state<string | null>();

  /** The fields before the checksum that lie at one offset in every record. */
  const starts = $derived(
    outline.record
      .slice(0, index)
      .map(([name], at) => ({ name, offset: doc.table?.fields[at]?.offset ?? (at === 0 ? 0 : null) }))
      .filter((start): start is { name: string; offset: number } => start.offset !== null)
      .filter(({ offset }, at, all) => all.findIndex((other) => other.offset === offset) === at),
  );

  const choices = $derived.by(() => {
    const size = outline.record[index] && unsignedOf(outline.record[index])?.size;
    const offsets = from === null ? starts.slice(0, STARTS_TRIED).map(({ offset }) => offset) : [from];
    const orders: PlainOrder[] = endian ? [endian] : [usual, usual === 'big' ? 'little' : 'big'];
    return known
      .filter((algorithm) => !size || algorithm.size === size)
      .flatMap((algorithm) =>
        offsets.flatMap((offset) =>
          orders.slice(0, algorithm.size).map((order) => ({ algorithm, from: offset, endian: order, index })),
        ),
      );
  });

  /** The best trial of each algorithm. Those that convince come first, and the rest keep their usual order. */
  const listed = $derived.by(() => {
    const rank = (trial: Trial): number => (shareOf(trial) >= CONVINCING ? shareOf(trial) : 0);
    const bestFirst = (a: Trial, b: Trial): number => rank(b) - rank(a);
    const all = trials ?? choices.map((choice) => ({ ...choice, records: 0, passed: 0 }));
    return known
      .flatMap((algorithm) => all.filter((trial) => trial.algorithm === algorithm).sort(bestFirst)[0] ?? [])
      .sort(bestFirst);
  });

  const best = $derived(listed[0] && shareOf(listed[0]) >= CONVINCING ? listed[0] : undefined);
  const marked = $derived(picked === undefined ? (best ?? present)?.algorithm.name : (picked ?? undefined));
  const chosen = $derived(listed.find(({ algorithm }) => algorithm.name === marked));

  const verdict = $derived.by(() => {
    if (!trials) return 'Trying each checksum on the first records…';
    if (trials.every(({ records }) => records === 0)) return 'The layout finds no records to try them on.';
    if (!chosen && best) return 'Choose a checksum.';
    if (!chosen) return 'None fits. The fields must take every byte of a record up to its checksum.';
    const { passed, records } = chosen;
    return `${grouped(passed)} of the first ${plural(records, 'record')} ${passed === 1 ? 'passes' : 'pass'}.`;
  });

  $effect(() => {
    let latest = true;
    trials = null;
    void tryChecksums(outline, choices).then((result) => latest && (trials = result));
    return () => (latest = false);
  });

  function detailOf(trial: Trial): string {
    if (shareOf(trial) < CONVINCING && trial !== chosen) return '';
    const start = starts.find(({ offset }) => offset === trial.from)?.name || `byte ${trial.from}`;
    return trial.algorithm.size > 1 ? `from ${start}, ${trial.endian}-endian` : `from ${start}`;
  }

  function finish(text: string): void {
    layout.edit(text);
    onclose();
  }

  function use(trial: Trial | undefined): void {
    if (trial && trials) finish(setChecksum(layout.text, trial));
  }
</script>

<Dialog title="Checksum" width={560} {onclose} onsubmit={() => use(chosen)}>
  <div class="list" aria-busy={!trials} style:--list-height="208px">
    <SearchList
      label="Checksums"
      placeholder="Find a checksum"
      items={listed}
      keyOf={({ algorithm }) => algorithm.name}
      textOf={({ algorithm }) => [algorithm.name, ...algorithm.aliases].join(' ')}
      {marked}
      onmark={(trial) => (picked = trial?.algorithm.name ?? null)}
      onchoose={use}
    >
      {#snippet row(trial)}
        <span title={trial.algorithm.aliases.join(', ')}>{trial.algorithm.name}</span>
        <span class="detail muted ellipsis">{trials ? detailOf(trial) : ''}</span>
        <span class="share" class:muted={shareOf(trial) < CONVINCING}>
          {trial.records > 0 ? `${percent(trial)} pass` : ''}
        </span>
      {/snippet}
    </SearchList>
  </div>
  <div class="settings">
    <label>
      <span class="muted">Stored in</span>
      <select bind:value={index} onchange={() => (from = null)}>
        {#each holders as [at, [name]] (at)}<option value={at}>{name}</option>{/each}
        <option value={outline.record.length}>a new last field</option>
      </select>
    </label>
    <label>
      <span class="muted">Covers bytes from</span>
      <select bind:value={from}>
        <option value={null}>where it fits best</option>
        {#each starts as { name, offset } (offset)}<option value={offset}>{name || `byte ${offset}`}</option>{/each}
      </select>
    </label>
    <label>
      <span class="muted">Byte order</span>
      <select bind:value={endian}>
        <option value={null}>whichever fits</option>
        <option value="little">little-endian</option>
        <option value="big">big-endian</option>
      </select>
    </label>
  </div>
  <p class={trials && !best ? 'warning' : 'muted'} role="status">{verdict}</p>
  {#snippet footer()}
    {#if checksumIndex(outline) >= 0}
      <button type="button" class="remove" onclick={() => finish(removeChecksum(layout.text))}>No checksum</button>
    {/if}
    <button type="button" onclick={onclose}>Cancel</button>
    <button class="primary" disabled={!chosen || !trials}>Use this checksum</button>
  {/snippet}
</Dialog>

<style>
  .list {
    display: flex;
    flex-direction: column;
  }

  .detail {
    flex: 1;
    font-size: 12px;
  }

  .share {
    font-variant-numeric: tabular-nums;
  }

  .settings {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 10px;
  }

  label {
    display: grid;
    gap: 4px;
  }

  label span,
  p {
    font-size: 12px;
  }

  p {
    margin-bottom: -6px;
  }

  .warning {
    color: var(--warning);
  }

  .remove {
    margin-right: auto;
  }
</style>
