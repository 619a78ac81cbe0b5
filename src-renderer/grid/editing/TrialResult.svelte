<!-- @component The first cells that an edit to a column would give, as its dialog's last lines. -->
<script lang="ts">
  import Mistake from '../../controls/Mistake.svelte';
  import { oneLine } from '../../one-line';
  import type { Trial } from './column-edits';

  const { trial, hint = '' }: { trial: Trial | null; hint?: string } = $props();
</script>

<div class="result" aria-live="polite">
  {#if trial && 'problem' in trial}
    <Mistake message={trial.problem} />
  {:else if trial}
    {#if trial.cells.length > 0}<p class="muted">The first rows would be:</p>{/if}
    <ul class="mono" aria-label="First values">
      {#each trial.cells as cell, row (row)}
        <li class={['ellipsis', { muted: cell === null }]}>{cell === null ? 'empty' : oneLine(cell)}</li>
      {/each}
    </ul>
    {#each trial.remarks as remark (remark)}<p class="muted">{remark}</p>{/each}
  {:else}
    <p class="muted">{hint}</p>
  {/if}
</div>

<style>
  /* It keeps its height, so that the buttons stay where they are while the user types. */
  .result {
    display: grid;
    align-content: start;
    gap: 6px;
    min-height: 104px;
  }

  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    min-width: 0;
    margin: 0;
    padding: 0;
  }

  li {
    padding: 2px 7px;
    border-radius: 4px;
    background: var(--chip);
  }

  p {
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
