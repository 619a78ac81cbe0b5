<!-- @component A label beside the control of one setting. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** The id of the control, which the children hold. */
    id: string;
    label: string;
    meaning: string | undefined;
    /** A flat line shows its box only when it is pointed at. */
    flat: boolean;
    /** Prose, and a long value, go under the label. */
    prose?: boolean;
    long?: boolean;
    children: Snippet;
  }

  const { id, label, meaning, flat, prose, long, children }: Props = $props();
</script>

<div class={['setting', { flat, prose, long }]}>
  <label for={id} class="muted ellipsis" class:caption={prose} title={meaning}>{label}</label>
  {@render children()}
</div>

<style>
  .setting {
    --control-height: 22px;
    display: grid;
    grid-template-columns: 88px minmax(0, 1fr);
    align-items: start;
    gap: 4px;
    padding: 1px 0;
  }

  label {
    line-height: 22px;
  }

  .setting > :global(:is(input:not([type='checkbox']), select, textarea)) {
    padding: 0 5px;
    border-radius: 4px;
    text-overflow: ellipsis;
  }

  .setting > :global(select) {
    padding-right: 18px;
    background-position:
      right 9px center,
      right 5px center;
  }

  .setting :global(option) {
    background: var(--surface);
    color: var(--text);
  }

  .setting > :global([type='checkbox']) {
    justify-self: start;
    margin-top: 5px;
  }

  .setting > :global(:is(input, select, textarea):not(:hover, :focus, [aria-invalid='true'])) {
    border-color: var(--line);
  }

  /* The layout's own keys read as a list of values, and show their boxes when they are pointed at. */
  .flat:not(.long) > :global(.mono:not(button)) {
    padding-right: 18px !important;
    text-align: right;
  }

  .flat:not(:hover) > :global(:is(input, select, textarea):not(:focus, [aria-invalid='true'])) {
    border-color: transparent;
    background-color: transparent;
  }

  .setting > :global(textarea) {
    height: auto;
    max-height: 150px;
    padding-block: 2px 0;
    line-height: 18px;
    resize: none;
    field-sizing: content;
  }

  .prose,
  .long {
    grid-template-columns: minmax(0, 1fr);
    gap: 0;
  }

  .prose > label {
    line-height: inherit;
  }

  .prose > :global(textarea) {
    width: calc(100% + 6px);
    max-height: none;
    margin: 2px 0 0 -6px;
    font-size: 12px;
  }
</style>
