<!-- @component The settings with which a copybook is read. Each shows what is in force, whether chosen or found. -->
<script lang="ts">
  import type { Imported, ImportSettings } from '../../../src-main/protocol';
  import Icon from '../../controls/Icon.svelte';
  import { doc } from '../../state/document.svelte';
  import Choice from './Choice.svelte';

  type Conventions = NonNullable<Imported['conventions']>;

  interface Props {
    conventions: Conventions;
    onchange: (change: ImportSettings) => void;
  }

  const { conventions, onchange }: Props = $props();

  const encodings = $derived(
    Object.fromEntries(
      doc.vocabulary.encodings.filter((name) => !/^utf-(16|32)/.test(name)).map((name) => [name, name]),
    ),
  );
  let isOpen = $state(false);
</script>

<Choice
  label="Lengths"
  value={conventions.recfm}
  choices={{ f: 'fixed (F, FB)', v: 'variable (V)', vb: 'variable, in blocks (VB)' }}
  onchoose={(recfm) => onchange({ recfm })}
/>
{#if conventions.recfm !== 'f'}
  <Choice
    label="RDW"
    value={conventions.rdw}
    choices={{
      ibm: 'counts itself (z/OS)',
      exclusive: 'counts only the data',
      little: 'little-endian',
    }}
    onchoose={(rdw) => onchange({ rdw })}
  />
{/if}
<Choice
  label="Encoding"
  value={conventions.encoding}
  choices={encodings}
  onchoose={(encoding) => onchange({ encoding })}
/>
<button class="quiet fold muted" aria-expanded={isOpen} onclick={() => (isOpen = !isOpen)}>
  <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} size={12} /> Compiler's conventions
</button>
{#if isOpen}
  <Choice
    label="Short tables"
    value={conventions.odo}
    choices={{ slide: 'later items move up', full: 'keep their full size', tight: 'shorten the record too' }}
    onchoose={(odo) => onchange({ odo })}
  />
  <Choice
    label="COMP-1, -2"
    value={conventions.floats}
    choices={{ ibm: 'IBM hexadecimal', ieee: 'IEEE 754' }}
    onchoose={(floats) => onchange({ floats })}
  />
  <Choice
    label="COMP sizes"
    value={conventions.binarySize}
    choices={{ '2-4-8': '2, 4 or 8 bytes', '1-2-4-8': '1, 2, 4 or 8 bytes', '1-8': 'as few bytes as will do' }}
    onchoose={(binarySize) => onchange({ binarySize })}
  />
  <Choice
    label="Machine"
    value={conventions.endian}
    choices={{ big: 'big-endian', little: 'little-endian' }}
    onchoose={(endian) => onchange({ endian })}
  />
{/if}

<style>
  .fold {
    justify-self: start;
    gap: 2px;
    margin-left: -4px;
    padding: 0 6px 0 1px;
  }
</style>
