<!-- @component The bytes at the cursor as each common type. A click on a reading makes it a field. -->
<script lang="ts">
  import type { Reading } from '../../src-main/protocol';
  import { call, type Result } from '../bridge';
  import { endianOf, type PlainOrder } from '../editor/field-facts';
  import { fieldOf, makeField } from '../editor/from-bytes/actions';
  import { hexOffset } from '../numbers';
  import { doc } from '../state/document.svelte';
  import { selection } from '../state/selection.svelte';
  import FigureList from './FigureList.svelte';

  const { shown }: { shown: boolean } = $props();

  const ORDERS: PlainOrder[] = ['little', 'big'];

  const layoutOrder = $derived(endianOf(doc.layout ?? {}));
  let order = $derived(layoutOrder);
  /** The offset goes with its readings, so the two never disagree while the next are on their way. */
  let read = $state.raw<{ offset: number; readings: Result<'interpret'> } | null>(null);

  const from = $derived(selection.byteRange.from);
  const length = $derived(Math.max(1, selection.byteRange.to - from));
  const nearEnd = $derived(Math.min(doc.size - from, 64));

  function actionOf(offset: number, reading: Reading): { label: string; run: () => void } {
    return {
      label: `Make a field of these bytes as ${reading.type}`,
      run: () => void makeField(offset, fieldOf(reading, order)),
    };
  }

  $effect(() => {
    const offset = from;
    void [doc.epoch, nearEnd];
    if (!shown || !doc.hasFile) return;
    let latest = true;
    void call('interpret', { offset, length }).then((reply) => {
      if (latest) read = reply.ok ? { offset, readings: reply.value } : null;
    });
    return () => (latest = false);
  });
</script>

{#if read && read.readings.length > 0}
  {@const { offset } = read}
  <section aria-label="Selected bytes">
    <header>
      <h3 class="ellipsis">Bytes at <span>{hexOffset(read.offset)}</span></h3>
      <div class="orders" role="group" aria-label="Byte order of the readings">
        {#each ORDERS as choice (choice)}
          <button
            class="quiet"
            aria-pressed={order === choice}
            title="{choice}-endian"
            onclick={() => (order = choice)}
          >
            {choice}
          </button>
        {/each}
      </div>
    </header>
    <FigureList
      figures={read.readings.map((reading) => ({
        label: reading.type,
        text: reading[order],
        action: actionOf(offset, reading),
      }))}
    />
  </section>
{/if}

<style>
  header {
    --control-height: 20px;
    display: flex;
    align-items: center;
    justify-content: space-between;
    margin-bottom: 4px;
  }

  h3 span {
    text-transform: none;
  }

  .orders {
    display: flex;
  }

  button {
    padding: 0 5px;
    border-radius: 4px;
    color: var(--text-muted);
    font-size: 11px;
  }

  [aria-pressed='true'] {
    background-color: var(--chip);
    color: var(--text);
  }
</style>
