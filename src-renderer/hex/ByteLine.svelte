<script lang="ts">
  import type { Snippet } from 'svelte';
  import { hexByte, printable } from './byte-text';
  import type { Run } from './bytes.svelte';

  interface Props {
    offset: number;
    digits: number;
    /** The runs are null while the bytes are being fetched. */
    runs: Run[] | null;
    /** The bytes of the current cell or of the chosen range, `from` up to but not including `to`. */
    marked: { from: number; to: number };
    /** Whether `marked` is a range that the user drew, not a cell. */
    ranged: boolean;
    /** The table on show, and its current row. */
    table: string | null;
    currentRow: number | undefined;
    cursor: number;
    withText: boolean;
  }

  const { offset, digits, runs, marked, ranged, table, currentRow, cursor, withText }: Props = $props();

  /** Runs, cut where the marked bytes begin and end. */
  const pieces = $derived(
    (runs ?? []).flatMap((run) => {
      const [from, to] = [marked.from, marked.to].map((edge) => Math.max(0, edge - run.offset));
      return [run.bytes.slice(0, from), run.bytes.slice(from, to), run.bytes.slice(to)]
        .map((bytes, part) => ({ ...run, bytes, marked: part === 1 }))
        .filter(({ bytes }) => bytes.length > 0);
    }),
  );
  const length = $derived(pieces.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const hasCursor = $derived(cursor >= offset && cursor < offset + length);
</script>

<!-- Zeros stand back, so that the data between them shows its shape. -->
{#snippet hex(bytes: number[])}
  {@const parts = bytes
    .map(hexByte)
    .join(' ')
    .split(/(00(?: 00)*)/)}
  {#each parts as part, index (index)}{#if index % 2}<span class="zeros">{part}</span>{:else}{part}{/if}{/each}
{/snippet}

{#snippet text(bytes: number[])}{bytes.map(printable).join('')}{/snippet}

{#snippet column(name: string, write: Snippet<[number[]]>)}
  <span class={['column', name, { waiting: !runs }]}>
    {#each pieces as { bytes, mark, flaw, colour, title, marked }, index (index)}
      <span
        class={[
          'run',
          flaw,
          { marked, lit: mark?.table === table && currentRow !== undefined && mark?.row === currentRow },
        ]}
        style:--count={bytes.length}
        style:--colour={marked && (ranged || !colour) ? 'var(--field-0)' : colour}
        {title}
      >
        {@render write(bytes)}
      </span>
    {/each}
    {#if hasCursor}<span class="cursor" style:--count={cursor - offset}></span>{/if}
  </span>
{/snippet}

<div class="line">
  <span class={['offset', { hasCursor }]}>{offset.toString(16).padStart(digits, '0')}</span>
  {@render column('hex', hex)}
  {#if withText}{@render column('text', text)}{/if}
</div>

<style>
  .line {
    display: flex;
    gap: var(--gap);
    height: var(--line-height);
    padding: 1px var(--gap);
    line-height: calc(var(--line-height) - 2px);
    white-space: pre;
    contain: strict;
  }

  .offset {
    flex: none;
    width: var(--offset-width);
    color: var(--text-muted);
  }

  .hasCursor {
    color: var(--accent-text);
  }

  .column {
    position: relative;
    display: flex;
    flex: none;
    width: calc(var(--pitch) * var(--bytes));
  }

  /* Spacing makes up the pitch whatever the font's own width, since the pointer finds a byte by arithmetic. */
  .hex {
    --pitch: var(--hex-pitch);
    word-spacing: calc(var(--pitch) - 3ch);
  }

  .text {
    --pitch: var(--text-pitch);
    color: var(--text-muted);
    letter-spacing: calc(var(--pitch) - 1ch);
  }

  .run {
    flex: none;
    width: calc(var(--pitch) * var(--count));
    border-radius: 3px;
    text-align: center;
  }

  .hex .run {
    border-inline: 0.5px solid transparent;
    background: color-mix(in srgb, var(--colour, transparent) 11%, transparent) padding-box;
  }

  .hex .lit {
    background-color: color-mix(in srgb, var(--colour) 28%, transparent);
  }

  /* Hatching and a line tell these from fields, whatever colours the user can see. */
  .hex .skipped:not(.marked) {
    --stripe: color-mix(in srgb, var(--skipped) 17%, transparent);
    background: repeating-linear-gradient(-45deg, var(--stripe) 0 3px, transparent 3px 6px) padding-box;
    color: var(--danger);
  }

  .hex .invalid {
    box-shadow: inset 0 -2px var(--skipped);
  }

  .run:not(.lit, .marked) .zeros {
    color: var(--text-muted);
    font-weight: 300;
  }

  .text .lit {
    color: var(--text);
  }

  .hex .marked {
    background-color: light-dark(color-mix(in srgb, var(--colour) 72%, white), var(--colour));
    color: #0b0d12;
    font-weight: 600;
  }

  .text .marked {
    background: color-mix(in srgb, var(--colour) 32%, transparent);
    color: var(--text);
  }

  .waiting {
    background: linear-gradient(var(--line-faint) 0 0) center / 100% 8px no-repeat;
  }

  .cursor {
    position: absolute;
    inset: -1px auto -1px calc(var(--pitch) * var(--count) - 1px);
    width: calc(var(--pitch) + 2px);
    border: 1.5px solid var(--cursor-colour);
    border-radius: 4px;
    pointer-events: none;
  }

  .text .cursor {
    border-width: 0 0 2px;
    border-radius: 0;
  }
</style>
