<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import FilterBar from '../filter/FilterBar.svelte';
  import { gridColumns } from '../grid/columns.svelte';
  import { grouped } from '../numbers';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { panes } from '../state/panes.svelte';
  import { withKeys } from './shortcuts';
</script>

<header data-part>
  <div class="file" style:--pane="{panes.editor.size}px">
    <button title={withKeys('open')} onclick={() => commands.raise('open')}>Open…</button>
    <h1 class="ellipsis" title={doc.status.file?.path}>{doc.status.file?.name}</h1>
  </div>
  <div class="filter">
    {#key doc.switches}<FilterBar />{/key}
  </div>
  <button class="square" aria-label="Find" title={withKeys('find')} onclick={() => commands.raise('find')}>
    <Icon name="search" />
  </button>
  <button title={withKeys('go-to')} onclick={() => commands.raise('go-to')}>Go to…</button>
  <button disabled={!doc.table} onclick={() => commands.raise('columns')}>
    Columns
    {#if gridColumns.hiddenCount > 0}<span class="muted">{grouped(gridColumns.hiddenCount)} hidden</span>{/if}
  </button>
  <button class="primary" disabled={!doc.table} title={withKeys('export')} onclick={() => commands.raise('export')}>
    Export…
  </button>
</header>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    height: 44px;
    padding: 0 12px;
    border-bottom: 1px solid var(--line);
    background: var(--surface-bar);
  }

  /* The filter starts above the grid, unless the name needs more room. */
  .file {
    display: flex;
    flex: none;
    align-items: center;
    gap: 10px;
    min-width: min(var(--pane) - 19px, 30vw);
    max-width: 36vw;
  }

  .filter {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    min-width: 0;
  }

  .square {
    width: var(--control-height);
    padding: 0;
  }
</style>
