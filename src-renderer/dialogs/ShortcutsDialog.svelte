<script lang="ts">
  import Dialog from '../controls/Dialog.svelte';
  import { GRID_KEYS, keyNames, PLOT_KEYS, SHORTCUTS } from '../shell/shortcuts';

  const { onclose }: { onclose: () => void } = $props();

  // In this order the three columns come out even, and fit the smallest window.
  const { Tables, ...others } = SHORTCUTS;
  const groups = { ...others, Plot: PLOT_KEYS, Tables, Grid: GRID_KEYS };
</script>

<Dialog title="Keyboard shortcuts" width={880} {onclose}>
  <div class="groups">
    {#each Object.entries(groups) as [group, shortcuts] (group)}
      <section>
        <h3>{group}</h3>
        <dl>
          {#each shortcuts as { keys, label } (keys)}
            <dt>{label}</dt>
            <dd>
              {#each keyNames(keys).split('+') as key (key)}<kbd>{key}</kbd>{/each}
            </dd>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .groups {
    margin-bottom: -16px;
    columns: 3 240px;
    column-gap: 28px;
  }

  section {
    padding-bottom: 16px;
    break-inside: avoid;
  }

  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: center;
    gap: 4px 0;
    margin: 8px 0 0;
  }

  dt {
    white-space: nowrap;
  }

  dd {
    display: flex;
    justify-content: flex-end;
    gap: 3px;
    margin: 0;
  }

  kbd {
    min-width: 20px;
    padding: 0 5px;
    border-radius: 4px;
    background: var(--chip);
    font: 500 11px/20px var(--font);
    text-align: center;
  }
</style>
