<!-- @component A dialog with a column's name and one more box, whose text is tried on the file as it is typed. -->
<script lang="ts">
  import ComboInput from '../../controls/ComboInput.svelte';
  import type { Completion } from '../../controls/completion';
  import Dialog from '../../controls/Dialog.svelte';
  import type { Trial } from './column-edits';
  import TrialResult from './TrialResult.svelte';

  interface Props {
    title: string;
    action: string;
    name: string;
    label: string;
    text: string;
    placeholder?: string;
    hint?: string;
    complete: (text: string, caret: number, asked: boolean) => Completion | null;
    attempt: (name: string, text: string) => Promise<Trial>;
    /** Gets the layout's new text, and the name. */
    onapply: (text: string, name: string) => Promise<void>;
    onclose: () => void;
  }

  let { name, text, ...props }: Props = $props();

  /** Typing passes through mistakes on its way, so one is shown only after a pause. */
  const PAUSE_MS = 600;

  const id = $props.id();
  let trial = $state.raw<Trial | null>(null);
  let isApplying = false;

  const isFilled = $derived(name.trim() !== '' && text.trim() !== '');

  $effect(() => {
    if (!isFilled) return void (trial = null);
    let isLatest = true;
    const show = (result: Trial): unknown => isLatest && (trial = result);
    void props.attempt(name.trim(), text.trim()).then((result) => {
      setTimeout(() => show(result), 'problem' in result ? PAUSE_MS : 0);
    });
    return () => (isLatest = false);
  });

  async function submit(): Promise<void> {
    if (isApplying || !isFilled) return;
    isApplying = true;
    const result = (trial = await props.attempt(name.trim(), text.trim()));
    isApplying = false;
    if ('problem' in result) return;
    void props.onapply(result.text, name.trim());
    props.onclose();
  }
</script>

<Dialog title={props.title} width={460} onclose={props.onclose} onsubmit={submit}>
  <div class="boxes">
    <label for="{id}-name">Name</label>
    <input
      id="{id}-name"
      spellcheck="false"
      bind:value={name}
      onfocus={({ currentTarget }) => currentTarget.select()}
    />
    <label for="{id}-text">{props.label}</label>
    <ComboInput
      id="{id}-text"
      class="mono"
      placeholder={props.placeholder}
      bind:value={text}
      complete={props.complete}
      ontext={() => {}}
    />
  </div>
  <TrialResult {trial} hint={props.hint} />
  {#snippet footer()}
    <button type="button" onclick={props.onclose}>Cancel</button>
    <button class="primary" disabled={!isFilled}>{props.action}</button>
  {/snippet}
</Dialog>

<style>
  .boxes {
    display: grid;
    grid-template-columns: 44px minmax(0, 1fr);
    align-items: center;
    gap: 10px 12px;
  }

  label {
    color: var(--text-muted);
  }
</style>
