<!-- @component The most frequent values, each over a bar of its share. -->
<script lang="ts">
  import type { Statistics } from '../../src-main/protocol';
  import { grouped } from '../numbers';
  import { oneLine } from '../one-line';
  import { share } from './figures';

  const { frequent, total }: { frequent: NonNullable<Statistics['frequent']>; total: number } = $props();
</script>

<ol>
  {#each frequent.values as { text, count }, index (index)}
    <li class="mono" style:--share="{(100 * count) / total}%">
      <span class="text ellipsis" class:muted={text === ''} title={text}>
        {text === '' ? '(blank)' : oneLine(text)}
      </span>
      <span>{frequent.exact ? '' : '≥ '}{grouped(count)}</span>
      <span class="share muted">{share(count, total)}</span>
    </li>
  {/each}
</ol>
{#if !frequent.exact}<p class="muted">There are too many different values to count each exactly.</p>{/if}

<style>
  ol {
    margin: 0;
    padding: 0;
  }

  li {
    display: flex;
    align-items: baseline;
    gap: 6px;
    padding: 3px 0 5px;
    background: linear-gradient(to right, var(--colour) var(--share), var(--line-faint) 0) bottom / 100% 2px no-repeat;
    white-space: nowrap;
    user-select: text;
  }

  .text {
    flex: 1;
    white-space: pre;
  }

  .share {
    width: 6ch;
    font-size: 11px;
    text-align: right;
  }

  p {
    margin-top: 6px;
    font-size: 12px;
  }
</style>
