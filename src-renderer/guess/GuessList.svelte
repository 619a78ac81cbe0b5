<!-- @component The guesses to choose among, and the buttons that keep or drop the chosen one. -->
<script lang="ts">
  import { doc } from '../state/document.svelte';
  import { guessing } from './guessing.svelte';

  const id = $props.id();
  const { reply, guesses } = $derived(guessing);

  function likelihood(confidence: number): string {
    return confidence >= 0.7 ? 'likely' : confidence >= 0.35 ? 'possible' : 'unlikely';
  }

  /** The pane is made anew when it moves above the grid, and the focus must come along. */
  function takeFocus(radio: HTMLElement): void {
    if (!document.activeElement?.matches('input:not([type=radio]), .cm-content')) radio.focus();
  }

  function keydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') guessing.drop();
    else if (event.key === 'Enter' && event.target instanceof HTMLInputElement) guessing.keep();
  }
</script>

<!-- svelte-ignore a11y_no_static_element_interactions (Enter and Escape come up from the controls inside) -->
<div class="guesses" onkeydown={keydown}>
  <header>
    <h2>{reply ? (guesses?.candidates.length ? 'Guesses' : 'No guess') : 'Guessing…'}</h2>
    {#if guessing.previewing}
      <button onclick={() => guessing.drop()}>Drop</button>
      <button class="primary" onclick={() => guessing.keep()}>Keep</button>
    {:else if doc.table}
      <button onclick={() => guessing.keep()}>Close</button>
    {/if}
  </header>
  <div class="list" role="radiogroup" aria-label="Guesses" aria-busy={!reply}>
    {#each guesses?.candidates ?? [] as { summary, findings, confidence }, index (index)}
      <label class:chosen={index === guessing.chosen}>
        <input
          type="radio"
          name={id}
          checked={index === guessing.chosen}
          onchange={() => guessing.choose(index)}
          {@attach index === guessing.chosen && takeFocus}
        />
        <span class="summary">{summary}</span>
        <span class="muted">{likelihood(confidence)}</span>
      </label>
      {#if index === guessing.chosen && findings.length > 0}
        <dl aria-label="What was found">
          {#each findings as { label, text } (label)}
            <div>
              <dt class="muted">{label}</dt>
              <dd>{text}</dd>
            </div>
          {/each}
        </dl>
      {/if}
    {/each}
    {#if guesses?.remark}<p class="muted" role="status">{guesses.remark}</p>{/if}
    {#if reply?.ok === false}<p class="error" role="alert">{reply.fault.message}</p>{/if}
  </div>
</div>

<style>
  .guesses {
    display: flex;
    flex-direction: column;
    gap: 8px;
    min-width: 0;
  }

  header {
    --control-height: 24px;
    display: flex;
    flex: none;
    align-items: center;
    gap: 6px;
    height: 24px;
    font-size: 12px;
  }

  h2 {
    margin-right: auto;
  }

  .list {
    overflow-y: auto;
    font-size: 12px;
  }

  label {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 4px 8px;
    border-radius: var(--radius);
  }

  label:hover {
    background: var(--hover);
  }

  label.chosen {
    background: var(--accent-soft);
  }

  .summary {
    flex: 1;
  }

  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 16px;
    margin: 0;
    padding: 4px 8px;
  }

  dl div {
    display: flex;
    gap: 6px;
  }

  dt {
    flex: none;
  }

  dd {
    margin: 0;
  }

  label + p {
    padding: 5px 8px;
  }
</style>
