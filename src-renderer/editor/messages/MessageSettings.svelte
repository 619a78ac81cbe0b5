<!-- @component How records are found in a stream of messages, how they are checked, and what kinds there are. -->
<script lang="ts">
  import Icon from '../../controls/Icon.svelte';
  import Mistake from '../../controls/Mistake.svelte';
  import { grouped, plural } from '../../numbers';
  import { doc } from '../../state/document.svelte';
  import { layout } from '../../state/layout.svelte';
  import { outlineOf, type Outline } from '../outline';
  import SettingLine from '../SettingLine.svelte';
  import SettingRow from '../SettingRow.svelte';
  import { MESSAGE_SETTINGS } from '../settings';
  import { algorithms, checksumOf, hasChecksum } from './checksum';
  import ChecksumDialog from './ChecksumDialog.svelte';
  import KindDialog from './KindDialog.svelte';
  import { percent, tryChecksums, type Trial } from './probing';
  import { readSyncWord, setSyncWord, showSyncWord, syncWordOf } from './sync-word';

  const { outline }: { outline: Outline } = $props();

  let dialog = $state<'checksum' | 'kind' | null>(null);
  /**
   * While the sync word is typed, this holds the box's text, the layout before the first key, and the layout since the
   * last.
   */
  let typing = $state.raw<{ typed: string; before: string; after: string } | null>(null);
  let problem = $state('');
  let trial = $state.raw<Trial>();

  const known = $derived(algorithms(doc.vocabulary.crcs));
  const checksum = $derived(checksumOf(outline, known));
  const stillTyping = $derived(typing?.after === layout.text ? typing : null);

  /** Each key edits the layout as it was before the first, so that half a sync word leaves no trace. */
  function typeSyncWord(typed: string): void {
    const before = stillTyping?.before ?? layout.text;
    const read = readSyncWord(typed);
    if ('bytes' in read) layout.edit(setSyncWord(before, read.bytes), 'sync word');
    typing = { typed, before, after: layout.text };
    problem = '';
  }

  function checkSyncWord(typed: string): void {
    const read = readSyncWord(typed);
    if ('problem' in read) problem = read.problem;
    else typing = null;
  }

  async function ask(wanted: 'checksum' | 'kind'): Promise<void> {
    if (await layout.isSound()) dialog = wanted;
  }

  // The share is that of the layout which the table shows, so it waits while the text has a mistake.
  $effect(() => {
    const shown = doc.layout && outlineOf(JSON.stringify(doc.layout));
    const choice = shown && checksumOf(shown, known);
    if (!shown || !choice) return void (trial = undefined);
    let latest = true;
    void tryChecksums(shown, [choice]).then(([result]) => latest && (trial = result));
    return () => (latest = false);
  });
</script>

<SettingLine id="sync-word" label="Sync word" meaning="the bytes that start every record, in hex" flat>
  <input
    id="sync-word"
    class="mono"
    placeholder={outline.record[0]?.[2]?.check === undefined ? 'such as AA 55' : 'custom'}
    spellcheck="false"
    aria-invalid={problem !== '' && stillTyping !== null}
    value={stillTyping?.typed ?? showSyncWord(syncWordOf(outline))}
    oninput={({ currentTarget }) => typeSyncWord(currentTarget.value)}
    onchange={({ currentTarget }) => checkSyncWord(currentTarget.value)}
  />
</SettingLine>
{#if problem && stillTyping}<Mistake message={problem} />{/if}

<SettingLine id="checksum" label="Checksum" meaning="how a record proves that it is whole" flat>
  {@const name = checksum?.algorithm.name ?? (hasChecksum(outline.record) ? 'custom' : 'none')}
  <button
    id="checksum"
    class="quiet mono checksum"
    class:muted={name === 'none'}
    aria-label="Checksum: {name}"
    aria-haspopup="dialog"
    title={name}
    disabled={layout.blank}
    onclick={() => ask('checksum')}
  >
    <span class="ellipsis">{name}</span><Icon name="chevron-right" size={12} />
  </button>
</SettingLine>
{#if checksum && trial?.records}
  <p class="share muted" title="{grouped(trial.passed)} of the first {plural(trial.records, 'record')}">
    {percent(trial)} of records pass
  </p>
{/if}

{#each MESSAGE_SETTINGS as setting (setting.label)}<SettingRow {setting} />{/each}

<button class="link" onclick={() => ask('kind')}><Icon name="plus" size={12} />Add a kind of message</button>

{#if dialog === 'checksum'}
  <ChecksumDialog onclose={() => (dialog = null)} />
{:else if dialog === 'kind'}
  <KindDialog onclose={() => (dialog = null)} />
{/if}

<style>
  .checksum {
    justify-content: end;
    gap: 3px;
    min-width: 0;
    padding: 0 3px 0 5px;
    border-radius: 4px;
  }

  .checksum :global(svg) {
    color: var(--text-muted);
  }

  .share {
    margin: -2px 19px 2px 0;
    font-size: 11px;
    text-align: right;
  }

  .link {
    gap: 4px;
    margin: 5px 0 0 -2px;
  }
</style>
