<!-- @component The one place for descriptions of every kind, and the settings with which one becomes the draft. -->
<script lang="ts">
  import { history, historyKeymap, redo, undo } from '@codemirror/commands';
  import { cppLanguage } from '@codemirror/lang-cpp';
  import { keymap, placeholder } from '@codemirror/view';
  import { onMount, tick } from 'svelte';
  import type { ImportSettings } from '../../../src-main/protocol';
  import Mistake from '../../controls/Mistake.svelte';
  import { plural } from '../../numbers';
  import { commands } from '../../state/commands';
  import { doc } from '../../state/document.svelte';
  import { layout } from '../../state/layout.svelte';
  import CControls from '../c/CControls.svelte';
  import CodeEditor from '../CodeEditor.svelte';
  import { editorView } from '../editor-view.svelte';
  import LayoutMistake from '../LayoutMistake.svelte';
  import CobolControls from './CobolControls.svelte';
  import { importing } from './importing.svelte';
  import PythonControls from './PythonControls.svelte';
  import Setting from './Setting.svelte';
  import StructPicker from './StructPicker.svelte';

  const INVITATION = `Paste a C struct or a header:

struct sample {
  uint32_t time;
  float level;
};

Or paste a COBOL copybook,
a Python struct format
or a numpy dtype.

Or open the firmware's ELF.`;

  const TITLES = { cobol: 'COBOL copybook', struct: 'Python struct format', numpy: 'numpy dtype' };

  const extensions = [cppLanguage, history(), keymap.of(historyKeymap), placeholder(INVITATION)];

  let editor = $state<CodeEditor>();

  const { choices, found, fault } = $derived(importing);
  const { settings } = $derived(choices);
  const kind = $derived(found?.kind ?? (choices.text === null ? 'elf' : 'c'));
  const structs = $derived(found?.structs ?? []);
  const placed = $derived(importing.faultText === choices.text ? fault : undefined);

  const onchange = (change: ImportSettings): void => void importing.set(change);

  function close(): void {
    importing.close();
    void tick().then(() => editor?.focus());
  }

  onMount(() =>
    commands.on({
      'import-description': () => {
        editorView.show('import');
        void tick().then(() => editor?.focus());
      },
      undo: () => editor?.runIfFocused(undo),
      redo: () => editor?.runIfFocused(redo),
    }),
  );
</script>

{#snippet goToLine()}
  <button onclick={() => placed && editor?.focus(placed.range)}>
    Go to line {fault?.range?.line}, column {fault?.range?.column}
  </button>
{/snippet}

{#if choices.text !== null}
  <div class="source" class:plain={kind === 'cobol'}>
    <CodeEditor
      bind:this={editor}
      label="Description"
      text={choices.text}
      {extensions}
      fault={placed}
      ontext={(text) => importing.type(text)}
    />
  </div>
{:else}
  <div class="binary">
    <p class="name ellipsis">{importing.fileName}</p>
    <p class="muted" role="status">
      {#if !found && importing.isBusy}
        Reading its debug information…
      {:else}
        ELF file{structs.length > 0 ? ` with ${plural(structs.length, 'struct')}` : ''}
      {/if}
    </p>
    <button onclick={close}>Close</button>
  </div>
{/if}

<div class="below">
  {#if fault}
    <Mistake message={fault.message} children={fault.range && goToLine} />
  {:else if importing.applied}
    <LayoutMistake />
  {/if}
  {#each found?.offers ?? [] as offer, index (index)}
    <div class="remark">
      <p>{offer.text}</p>
      <button onclick={() => importing.set(offer.change)}><span class="ellipsis">{offer.label}</span></button>
    </div>
  {/each}
  {#each found?.notes ?? [] as note, index (index)}
    <p class="note muted">{note}</p>
  {/each}
  {#if kind !== 'c' && kind !== 'elf'}
    <Setting label="Read as"><output class="ellipsis">{TITLES[kind]}</output></Setting>
  {/if}
  {#if kind === 'c' || kind === 'elf' || structs.length > 1}
    <StructPicker label="Record" {structs} value={found?.struct} onchoose={(struct) => onchange({ struct })} />
  {/if}
  {#if kind === 'c' || kind === 'elf'}
    <StructPicker
      label="File header"
      optional
      {structs}
      value={settings.header}
      onchoose={(header) => onchange({ header })}
    />
  {/if}
  {#if kind === 'c'}
    <CControls {settings} details={found?.details} {onchange} />
  {:else if kind === 'struct' || kind === 'numpy'}
    <PythonControls text={choices.text ?? ''} isDtype={kind === 'numpy'} {settings} {onchange} />
  {:else if found?.conventions}
    <CobolControls conventions={found.conventions} {onchange} />
  {/if}
  <div class="foot">
    <button title={importing.fileName} onclick={() => importing.open()}>Open a file…</button>
    {#if fault || !found}
      <span></span>
    {:else if !importing.applied}
      <button class="primary" onclick={() => importing.set({})}>Use as layout</button>
    {:else if doc.table?.recordSize && !layout.fault}
      <span class="muted ellipsis" role="status">{plural(doc.table.recordSize, 'byte')} each</span>
    {/if}
  </div>
</div>

<style>
  .source {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  /* The editor colours text as C, which suits Python's literals but not COBOL. */
  .plain :global(.cm-line span) {
    color: inherit;
    font-style: inherit;
    font-weight: inherit;
  }

  output {
    padding-left: 7px;
    line-height: var(--control-height);
  }

  .binary {
    --control-height: 24px;
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 2px;
    min-height: 0;
    padding: 12px;
  }

  .name {
    max-width: 100%;
    font-weight: 600;
  }

  .binary button {
    margin-top: 10px;
  }

  .below {
    --control-height: 24px;
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    max-height: 65%;
    padding: 10px 12px 12px;
    overflow-y: auto;
    border-top: 1px solid var(--line);
  }

  .remark,
  .note {
    font-size: 12px;
    overflow-wrap: anywhere;
    user-select: text;
  }

  .note {
    margin-bottom: 4px;
  }

  .remark {
    --control-height: 22px;
    padding: 6px 8px 8px;
    border-radius: var(--radius);
    background: var(--accent-soft);
  }

  .remark button {
    max-width: 100%;
    margin-top: 6px;
    padding: 0 7px;
  }

  .foot {
    --control-height: 28px;
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 8px;
    min-width: 0;
    margin-top: 6px;
  }
</style>
