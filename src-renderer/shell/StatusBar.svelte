<script lang="ts">
  import { Popover } from 'bits-ui';
  import Icon from '../controls/Icon.svelte';
  import { gridColumns } from '../grid/columns.svelte';
  import { fileSize, grouped, hexOffset, plural } from '../numbers';
  import { commands } from '../state/commands';
  import { doc } from '../state/document.svelte';
  import { panes } from '../state/panes.svelte';
  import { place } from '../state/place.svelte';
  import { selection } from '../state/selection.svelte';
  import Jobs from './Jobs.svelte';
  import { withKeys } from './shortcuts';
  import { showContents } from './unpacking';

  const TOGGLES = [
    { pane: 'editor', icon: 'pane-left', label: 'Layout pane' },
    { pane: 'bytes', icon: 'pane-bottom', label: 'Byte pane' },
    { pane: 'inspector', icon: 'pane-right', label: 'Statistics pane' },
  ] as const;

  const { notes, jobs, file } = $derived(doc.status);

  const records = $derived.by(() => {
    const size = doc.shown?.kind === 'records' && doc.table?.recordSize;
    const counted = doc.complete || doc.filter || doc.status.sort ? '' : ' so far';
    return plural(doc.records, doc.rowNoun) + (size ? ` of ${plural(size, 'byte')}` : '') + counted;
  });

  const where = $derived.by(() => {
    if (selection.cells) {
      const { from, to, fromSlot, toSlot } = gridColumns.selected;
      return `${plural(to - from, 'row')} × ${plural(toSlot - fromSlot, 'column')} selected`;
    }
    if (selection.detail && doc.shown?.summary) return `Row ${grouped(selection.detail.row)}`;
    const offset = hexOffset(selection.offset);
    return selection.detail ? `Row ${grouped(selection.detail.row)} · offset ${offset}` : `Offset ${offset}`;
  });
</script>

<footer data-part>
  <span title={plural(doc.size, 'byte')}>{file?.missing ? 'File is gone' : fileSize(doc.size)}</span>
  {#if doc.table}<span>{records}</span>{/if}
  {#if doc.size > 0}<span class="where ellipsis">{where}</span>{/if}
  <div class="rest">
    {#if notes.length > 0}
      <Popover.Root>
        <Popover.Trigger class="quiet notes" title={notes.join('\n')}>
          <Icon name="warning" size={14} />
          <span class="ellipsis">{notes[0]}</span>
          {#if notes.length > 1}<span>+{notes.length - 1}</span>{/if}
        </Popover.Trigger>
        <Popover.Portal>
          <Popover.Content
            class="floating"
            role="dialog"
            aria-label="Notes"
            side="top"
            align="start"
            sideOffset={8}
            collisionPadding={8}
          >
            <div class="note-list">
              {#each notes as note, index (index)}<p>{note}</p>{/each}
            </div>
          </Popover.Content>
        </Popover.Portal>
      </Popover.Root>
    {/if}
  </div>
  <Jobs {jobs} />
  <div class="toggles">
    {#if file?.packing}
      {@const { name, isUnpacked } = file.packing}
      <button
        class="quiet unpack"
        title={isUnpacked
          ? `Unpacked from ${name}. Click for the file's own bytes`
          : `Show the contents of this ${name} file`}
        aria-pressed={isUnpacked}
        onclick={() => showContents(!isUnpacked)}
      >
        Unpack
      </button>
    {/if}
    <button
      class="quiet follow"
      title="Stay at the end as the file grows"
      aria-pressed={place.follow}
      onclick={() => commands.raise('follow')}
    >
      <Icon name="follow" size={14} />Follow
    </button>
    {#each TOGGLES as { pane, icon, label } (pane)}
      <button
        class="icon"
        aria-label={label}
        aria-pressed={panes[pane].shown}
        title={withKeys(`toggle-${pane}`)}
        onclick={() => commands.raise(`toggle-${pane}`)}
      >
        <Icon name={icon} />
      </button>
    {/each}
  </div>
</footer>

<style>
  footer {
    --control-height: 22px;
    display: flex;
    flex: none;
    align-items: center;
    gap: 20px;
    height: 28px;
    padding: 0 8px 0 12px;
    border-top: 1px solid var(--line);
    background: var(--surface-bar);
    color: var(--text-muted);
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .where {
    flex-shrink: 1000;
  }

  .rest {
    display: flex;
    flex: 1 0 26px;
    min-width: 0;
    margin: 0 -12px 0 -6px;
  }

  .rest :global(.notes) {
    flex: 0 1 auto;
    min-width: 0;
    padding: 0 5px;
    color: var(--warning);
    font-variant-numeric: normal;
  }

  .note-list {
    display: grid;
    gap: 8px;
    max-width: 480px;
    max-height: 50vh;
    padding: 10px 12px;
    overflow: auto;
    overflow-wrap: anywhere;
    user-select: text;
  }

  .toggles {
    display: flex;
    gap: 2px;
  }

  .follow {
    gap: 4px;
    margin-right: 6px;
    padding: 0 6px 0 4px;
  }

  .unpack {
    padding: 0 6px;
  }

  .quiet[aria-pressed='true'] {
    background-color: var(--accent-soft);
    color: var(--accent-text);
  }

  .icon[aria-pressed='false'] {
    opacity: 0.5;
  }
</style>
