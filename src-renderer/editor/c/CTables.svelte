<!-- @component Makes tables of a struct: one for each value of a tag, or a row for each element of an array. -->
<script lang="ts">
  import type { CDetails, ImportSettings } from '../../../src-main/protocol';
  import Setting from '../import/Setting.svelte';
  import CPairs from './CPairs.svelte';
  import { NO_TABLES } from './no-tables';

  interface Props {
    settings: ImportSettings;
    details: CDetails;
    onchange: (change: ImportSettings) => void;
  }

  const { settings, details, onchange }: Props = $props();

  const { tag, array, arrayCount, messageSize } = $derived(settings);
  const tags = $derived(withChosen(details.tags, tag));
  const arrays = $derived(withChosen(details.arrays, array));
  const choice = $derived(tag !== undefined ? `tag ${tag}` : array !== undefined ? `array ${array}` : '');

  /** A field that an edit has removed stays in its list, so that the user can see what to change. */
  function withChosen(names: string[], chosen: string | undefined): string[] {
    return chosen === undefined || names.includes(chosen) ? names : [chosen, ...names];
  }

  function choose(value: string): void {
    const [key, field] = value.split(' ');
    onchange({ ...NO_TABLES, ...(field && { [key]: field }) });
  }
</script>

{#if tags.length + arrays.length > 0}
  <Setting label="Tables">
    <select bind:value={() => choice, choose}>
      <option value="">whole records</option>
      {#each tags as name (name)}<option value="tag {name}">one for each {name}</option>{/each}
      {#each arrays as name (name)}<option value="array {name}">a row for each of {name}</option>{/each}
    </select>
  </Setting>
{/if}
{#if array !== undefined}
  <Setting label="Counted by">
    <select bind:value={() => arrayCount ?? null, (name: string | null) => onchange({ arrayCount: name ?? undefined })}>
      <option value={null}>nothing: all are in use</option>
      {#each withChosen(details.numbers, arrayCount) as name (name)}<option>{name}</option>{/each}
    </select>
  </Setting>
{:else if tag !== undefined}
  <CPairs pairs={details.pairs} messages={details.messages} onchange={(message) => onchange({ message })} />
  <Setting label="Length">
    <input
      placeholder="as the structs say"
      title="The bytes of a whole message, such as length + 3. With the word own, each takes only the bytes of its struct."
      spellcheck="false"
      value={messageSize ?? ''}
      onchange={({ currentTarget }) => onchange({ messageSize: currentTarget.value.trim() || undefined })}
    />
  </Setting>
{/if}
