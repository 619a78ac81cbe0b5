<!-- @component Says why the grid has no rows to show. -->
<script lang="ts">
  import type { JobInfo } from '../../src-main/protocol';
  import { fileSize, plural } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { returnsFocus } from '../state/focus';
  import { attempt } from '../state/notices.svelte';
  import { place } from '../state/place.svelte';
  import { gridColumns } from './columns.svelte';

  const { finder }: { finder: JobInfo | undefined } = $props();
</script>

<div class="message" role="status" {@attach returnsFocus}>
  {#if doc.status.file?.missing}
    <h2>The file is gone</h2>
    <p>It was deleted or moved. Its rows will show again when it is back.</p>
  {:else if doc.columns.length === 0}
    <h2>The layout has no columns</h2>
    <p>Add a field to see its values.</p>
  {:else if gridColumns.slots.length === 0}
    <h2>Every column is hidden</h2>
    <button onclick={() => place.arrange(doc.columns, { hidden: false })}>Show all columns</button>
  {:else if finder}
    <p class="if-it-lasts">{finder.label} · {Math.floor(finder.progress * 100)}%</p>
  {:else if doc.filter && doc.records > 0}
    <h2>No rows match</h2>
    <p>
      The filter leaves out {doc.complete ? plural(doc.records, doc.rowNoun) : `every ${doc.rowNoun} that was read`}.
    </p>
    <button onclick={() => attempt('setFilter', { filter: '' })}>Clear the filter</button>
  {:else if doc.shown?.summary && (doc.complete || doc.status.notes.length > 0)}
    <h2>{doc.complete ? 'No groups' : 'No summary'}</h2>
    <p>{doc.complete ? 'There are no rows to summarise.' : doc.status.notes[0]}</p>
  {:else if doc.complete && doc.shown?.kind === 'skipped'}
    <h2>Nothing was skipped</h2>
    <p>Every byte is in a valid record.</p>
  {:else if doc.complete && doc.shown?.kind === 'field'}
    <h2>No rows</h2>
    <p>The file holds no “{doc.tableName}”.</p>
  {:else if doc.complete}
    <h2>No records</h2>
    <p>
      {doc.status.notes[0] ??
        (doc.size === 0 ? 'The file is empty.' : `The layout finds none in the file's ${fileSize(doc.size)}.`)}
    </p>
  {/if}
</div>

<style>
  .message {
    position: absolute;
    inset: var(--header-height) 0 0;
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 4px;
    padding: 0 24px;
    overflow: hidden;
    text-align: center;
  }

  p {
    max-width: 440px;
    color: var(--text-muted);
  }

  button {
    margin-top: 8px;
  }
</style>
