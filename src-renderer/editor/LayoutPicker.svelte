<!-- @component Chooses among the saved layouts, and holds all that can be done with one. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import Icon from '../controls/Icon.svelte';
  import type { MenuEntry } from '../controls/menu';
  import Menu from '../controls/Menu.svelte';
  import { commands } from '../state/commands';
  import { layout } from '../state/layout.svelte';
  import DeletedDialog from './DeletedDialog.svelte';
  import { savedLayouts } from './saved-layouts.svelte';
  import { moment } from './moment';
  import NameDialog from './NameDialog.svelte';
  import RevisionsDialog from './RevisionsDialog.svelte';
  import { setAside } from './set-aside.svelte';

  const saved = $derived(savedLayouts.current);
  const unsaved = $derived(!layout.blank && (layout.edited || !saved));
  const close = (): null => (savedLayouts.dialog = null);

  function group(heading: string, items: MenuEntry[]): MenuEntry[] {
    return items.length > 0 ? [{ heading }, ...items, 'separator'] : [];
  }

  const choices: MenuEntry[] = $derived([
    ...group(
      'Saved layouts',
      savedLayouts.layouts.map((entry) => ({
        label: entry.name,
        checked: entry === saved,
        hint: entry === saved && layout.edited ? 'as saved' : undefined,
        run: () => void savedLayouts.open(entry),
      })),
    ),
    ...group(
      'Unsaved edits',
      setAside.drafts.map((draft) => ({
        label: draft.name,
        hint: moment(draft.at),
        run: () => savedLayouts.resume(draft),
      })),
    ),
    { label: 'New layout', run: () => savedLayouts.startBlank() },
    { label: 'Guess a layout', run: () => commands.raise('guess') },
    { label: 'Import a layout file…', run: () => void savedLayouts.importFile() },
    ...(setAside.drafts.length > 0
      ? [{ label: 'Discard unsaved edits', run: () => savedLayouts.discardSetAside() }]
      : []),
  ]);

  const actions: MenuEntry[] = $derived([
    { label: 'Save as…', disabled: layout.blank, run: () => void savedLayouts.askToSaveAs() },
    { label: 'Save with filter, sort and plot', disabled: layout.blank, run: () => void savedLayouts.saveWithView() },
    { label: 'Rename…', disabled: !saved, run: () => (savedLayouts.dialog = 'rename') },
    { label: 'Duplicate', disabled: !saved, run: () => saved && void savedLayouts.duplicate(saved) },
    { label: 'Revisions…', disabled: !saved, run: () => (savedLayouts.dialog = 'revisions') },
    'separator',
    { label: 'Export as a file…', disabled: layout.blank, run: () => void savedLayouts.exportFile() },
    { label: 'Copy as C struct', disabled: layout.blank, run: () => void savedLayouts.copyAs('c') },
    { label: 'Copy as numpy dtype', disabled: layout.blank, run: () => void savedLayouts.copyAs('numpy') },
    'separator',
    { label: 'Delete', disabled: !saved, run: () => saved && void savedLayouts.delete(saved) },
    { label: 'Deleted layouts…', run: () => (savedLayouts.dialog = 'deleted') },
  ]);

  onMount(() =>
    commands.on({
      'save-layout': () => void savedLayouts.save(),
      'save-layout-as': () => void savedLayouts.askToSaveAs(),
      'import-layout': () => void savedLayouts.importFile(),
      'export-layout': () => void savedLayouts.exportFile(),
    }),
  );
</script>

<div class="picker">
  <Menu class="choose" items={choices} label="Layout: {savedLayouts.title}{layout.edited ? ' (edited)' : ''}">
    <span class="ellipsis" class:muted={layout.blank}>{savedLayouts.title}</span>
    {#if layout.edited}<span class="dot"></span>{/if}
    <Icon name="chevron-down" size={14} />
  </Menu>
  <button class="save" aria-disabled={!unsaved} onclick={() => unsaved && savedLayouts.save()}>
    {saved && !unsaved ? 'Saved' : 'Save'}
  </button>
  <Menu class="icon" items={actions} label="Layout actions"><Icon name="more" /></Menu>
</div>

{#if savedLayouts.dialog === 'save-as'}
  <NameDialog
    title="Save the layout"
    action="Save"
    initial={saved ? `${saved.name} copy` : layout.name}
    onname={(name) => savedLayouts.saveAs(name)}
    onclose={close}
  />
{:else if savedLayouts.dialog === 'rename' && saved}
  <NameDialog
    title="Rename the layout"
    action="Rename"
    initial={saved.name}
    onname={(name) => savedLayouts.rename(saved, name)}
    onclose={close}
  />
{:else if savedLayouts.dialog === 'revisions' && saved}
  <RevisionsDialog {saved} onclose={close} />
{:else if savedLayouts.dialog === 'deleted'}
  <DeletedDialog onclose={close} />
{/if}

<style>
  .picker {
    display: flex;
    gap: 6px;
    padding: 12px 8px 6px 12px;
  }

  .picker :global(.choose) {
    flex: 1;
    justify-content: start;
    min-width: 0;
    padding: 0 6px 0 10px;
    font-weight: 500;
  }

  .picker :global(.choose svg) {
    margin-left: auto;
    color: var(--text-muted);
  }

  .picker :global(.icon) {
    width: 24px;
    margin-left: -2px;
  }

  .dot {
    flex: none;
    width: 6px;
    height: 6px;
    border-radius: 50%;
    background: var(--accent-text);
  }

  .save {
    width: 56px;
    padding: 0;
  }

  /* Not `disabled`, which would drop the focus the moment that it has saved. */
  .save[aria-disabled='true'] {
    border-color: var(--line);
    background: none;
    color: var(--text-muted);
  }
</style>
