<!-- @component Says what the summary on show is of, and leads to the rows behind its current row. -->
<script lang="ts">
  import { doc } from '../state/document.svelte';
  import { selection } from '../state/selection.svelte';
  import { describeSummary, removeSummary, summarise } from './actions';

  const summary = $derived(doc.shown?.summary);
  const link = $derived(selection.detail?.links.find(({ relation }) => relation === 'group'));
</script>

{#if summary}
  <section aria-label="Summary" data-part>
    <p class="muted ellipsis" title={describeSummary(summary)}>{describeSummary(summary)}</p>
    <button class="link" disabled={!link} onclick={() => link && selection.follow(link)}>Rows of this group</button>
    <button class="link" onclick={summarise}>Change…</button>
    <button class="link" onclick={() => removeSummary(summary.name)}>Remove</button>
  </section>
{/if}

<style>
  section {
    display: flex;
    flex: none;
    align-items: center;
    gap: 14px;
    height: 28px;
    padding: 0 12px 0 11px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }

  p {
    flex: 1;
  }
</style>
