<!-- @component The names that `#if` lines test and that the build may have defined, with a box for any other. -->
<script lang="ts">
  import type { ImportSettings } from '../../../src-main/protocol';
  import SettingGroup from './SettingGroup.svelte';

  interface Props {
    /** The names that the struct depends on and that nothing defines. */
    unknown: string[];
    define: string[];
    undefine: string[];
    onchange: (change: ImportSettings) => void;
  }

  const { unknown, define, undefine, onchange }: Props = $props();

  const nameOf = (text: string): string => text.split('=')[0];

  const defined = $derived(new Map(define.map((text) => [nameOf(text), text])));
  const names = $derived([...new Set([...unknown, ...defined.keys(), ...undefine])].sort());
  let typed = $state('');

  /**
   * Defines or undefines macros, each given as `NAME` or `NAME=VALUE`. A name that is turned off is known not to be
   * defined, and so is not assumed.
   */
  function setDefined(texts: string[], isOn: boolean): void {
    const changed = texts.map(nameOf);
    const isOther = (text: string): boolean => !changed.includes(nameOf(text));
    const isName = (text: string): boolean => /^[A-Za-z_]\w*$/.test(text);
    onchange({
      define: [...define.filter(isOther), ...(isOn ? texts : [])],
      undefine: [...undefine.filter(isOther), ...(isOn ? [] : changed.filter(isName))],
    });
  }

  function addTyped(): void {
    const texts = typed.split(/\s+/).map((text) => text.replace(/^-D/, ''));
    typed = '';
    if (texts.some(Boolean)) setDefined(texts.filter(Boolean), true);
  }
</script>

<SettingGroup label="Switches">
  {#each names as name (name)}
    <label title={defined.get(name) ?? name}>
      <input type="checkbox" bind:checked={() => defined.has(name), (isOn) => setDefined([name], isOn)} />
      <span class="mono ellipsis">{defined.get(name) ?? name}</span>
    </label>
  {/each}
  <input
    class="mono"
    aria-label="Define a switch"
    placeholder="NAME or NAME=VALUE"
    spellcheck="false"
    bind:value={typed}
    onchange={addTyped}
  />
</SettingGroup>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 6px;
    height: var(--control-height);
  }

  label input {
    flex: none;
    margin: 0;
  }
</style>
