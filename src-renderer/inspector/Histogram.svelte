<!-- @component Counts in equal bins. A bin that holds anything is visible, however small its share. -->
<script lang="ts">
  import type { Statistics } from '../../src-main/protocol';
  import { grouped } from '../numbers';
  import { figure } from './figures';

  const { histogram, isTime }: { histogram: Statistics['histogram']; isTime: boolean } = $props();

  let pointed = $state<number | null>(null);

  const counts = $derived(histogram?.counts ?? []);
  const tallest = $derived(Math.max(1, ...counts));
  const bin = $derived(pointed === null ? null : Math.min(pointed, counts.length - 1));

  function edge(index: number): string {
    const { from, to, most } = histogram ?? { from: 0, to: 0, most: 0 };
    const fraction = index / counts.length;
    const text = figure(fraction === 1 ? most : from * (1 - fraction) + to * fraction, isTime);
    if (!isTime) return text;
    return to - from < 86_400 ? text.slice(11, to - from < 60 ? undefined : 19) : text.slice(0, 10);
  }

  const reading = $derived.by(() => {
    if (!histogram) return '';
    if (bin === null) return `${edge(0)} to ${edge(counts.length)}`;
    return `[${edge(bin)}, ${edge(bin + 1)}${bin === counts.length - 1 ? ']' : ')'}`;
  });

  function keydown(event: KeyboardEvent): void {
    const next = { ArrowLeft: (bin ?? 1) - 1, ArrowRight: (bin ?? -1) + 1, Home: 0, End: counts.length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    pointed = Math.max(0, next);
  }
</script>

<div
  class="bars"
  role="slider"
  tabindex="0"
  aria-label="Histogram"
  aria-valuemin={0}
  aria-valuemax={counts.length}
  aria-valuenow={bin ?? 0}
  aria-valuetext={histogram && bin !== null ? `${reading}: ${grouped(counts[bin])}` : reading}
  onkeydown={keydown}
  onblur={() => (pointed = null)}
  onpointerleave={() => (pointed = null)}
>
  {#each counts as count, index (index)}
    <div class:pointed={index === bin} role="presentation" onpointerenter={() => (pointed = index)}>
      <span style:height={count === 0 ? 0 : `max(2px, ${(100 * count) / tallest}%)`}></span>
    </div>
  {/each}
</div>
<p class="mono" class:muted={bin === null}>
  {#if histogram && bin !== null}
    <span class="ellipsis">{reading}</span><span>{grouped(counts[bin])}</span>
  {:else if histogram}
    <span class="ellipsis">{edge(0)}</span><span class="ellipsis">{edge(counts.length)}</span>
  {/if}
</p>

<style>
  .bars {
    display: flex;
    height: 72px;
    border-bottom: 1px solid var(--line);
    outline-offset: 2px;
  }

  .bars > div {
    display: flex;
    flex: 1;
    align-items: end;
    padding: 0 0.5px;
  }

  .bars span {
    flex: 1;
    border-radius: 1px 1px 0 0;
    background: var(--colour);
  }

  .pointed {
    background: var(--chip);
  }

  p {
    display: flex;
    justify-content: space-between;
    gap: 8px;
    height: 16px;
    margin-top: 4px;
    font-size: 11px;
  }
</style>
