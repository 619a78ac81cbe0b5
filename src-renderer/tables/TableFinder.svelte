<!-- @component A button that lists every table of the file, to be searched by name. -->
<script lang="ts">
  import { Popover } from 'bits-ui';
  import { onMount } from 'svelte';
  import Icon from '../controls/Icon.svelte';
  import SearchList from '../controls/SearchList.svelte';
  import { grouped, plural } from '../numbers';
  import { withKeys } from '../shell/shortcuts';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { focusData } from '../state/focus';
  import type { ListedTable } from './table-list';

  const { tables }: { tables: ListedTable[] } = $props();

  let open = $state(false);
  let marked = $state<string>();

  function setOpen(next: boolean): void {
    open = next;
    marked = doc.tableName ?? undefined;
  }

  function choose({ name }: ListedTable): void {
    open = false;
    void doc.showTable(name);
  }

  function returnFocus(event: Event): void {
    event.preventDefault();
    focusData();
  }

  onMount(() => commands.on({ 'find-table': () => setOpen(true) }));
</script>

<Popover.Root bind:open={() => open, setOpen}>
  <Popover.Trigger class="quiet table-finder" title={withKeys('find-table')}>
    {plural(tables.length, 'table')}<Icon name="chevron-down" size={12} />
  </Popover.Trigger>
  <Popover.Portal>
    <Popover.Content
      class="floating"
      role="dialog"
      aria-label="Find a table"
      align="end"
      sideOffset={6}
      collisionPadding={8}
      onCloseAutoFocus={returnFocus}
    >
      <!-- The focus moves at once, so that keys typed straight after the shortcut do not go astray. -->
      <div class="finder" {@attach (finder) => finder.querySelector('input')?.focus({ preventScroll: true })}>
        <SearchList
          label="Tables"
          placeholder="Find a table"
          items={tables}
          keyOf={({ name }) => name}
          {marked}
          onmark={(table) => (marked = table?.name)}
          onchoose={choose}
          atOnce
        >
          {#snippet row({ name, rows, within, filtered })}
            <span class="ellipsis" class:muted={rows === 0}>{name}</span>
            {#if within}<span class="small muted ellipsis">in {within}</span>{/if}
            {#if filtered}<Icon name="filter" size={12} />{/if}
            <span class="rows small muted">{grouped(rows)}</span>
          {/snippet}
        </SearchList>
      </div>
    </Popover.Content>
  </Popover.Portal>
</Popover.Root>

<style>
  :global(.table-finder) {
    gap: 3px;
    height: 22px;
    padding: 0 4px 0 7px;
    color: var(--text-muted);
    font-size: 12px;
  }

  .finder {
    display: flex;
    flex-direction: column;
    width: 300px;
    padding: 6px;
  }

  .small {
    font-size: 12px;
  }

  .rows {
    margin-left: auto;
    font-variant-numeric: tabular-nums;
  }
</style>
