<!-- @component The draft's mistake, with its fixes. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Mistake from '../controls/Mistake.svelte';
  import { layout } from '../state/layout.svelte';
  import { mend } from './text-edits';

  interface Props {
    id?: string;
    /** This is called once the mistake is mended. It should move the focus, as the button that had it goes. */
    onmended?: () => void;
    children?: Snippet;
  }

  const { id, onmended, children }: Props = $props();

  function choose(choice: string): void {
    if (!layout.fault?.range || layout.faultText !== layout.text) return;
    layout.edit(mend(layout.text, layout.fault.range, choice));
    onmended?.();
  }
</script>

{#if layout.fault}
  {@const { message, range, choices } = layout.fault}
  <Mistake {id} {message} choices={range && choices} onchoose={choose} {children} />
{/if}
