<!-- @component What a struct format or a dtype leaves to the machine that ran Python. -->
<script lang="ts">
  import type { ImportSettings } from '../../../src-main/protocol';
  import Choice from './Choice.svelte';

  interface Props {
    text: string;
    isDtype: boolean;
    settings: ImportSettings;
    onchange: (change: ImportSettings) => void;
  }

  const { text, isDtype, settings, onchange }: Props = $props();

  const order = $derived(isDtype ? '=' : /(?:^\s*|['"])([<>=!@])/.exec(text)?.[1]);
</script>

{#if order === '@'}
  <Choice
    label="Machine"
    value={settings.abi ?? 'sysv64'}
    choices={{
      sysv64: '64-bit Linux, macOS',
      msvc64: '64-bit Windows',
      arm32: '32-bit ARM, Windows',
      i386: '32-bit x86 Linux',
    }}
    onchoose={(abi) => onchange({ abi })}
  />
{/if}
{#if order === '@' || order === '='}
  <Choice
    label="Native order"
    value={settings.endian ?? 'little'}
    choices={{ little: 'little-endian', big: 'big-endian' }}
    onchoose={(endian) => onchange({ endian })}
  />
{/if}
