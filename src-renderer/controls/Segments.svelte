<!-- @component A choice among a few, side by side. They are radio buttons, so the arrow keys move between them. -->
<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    options: { value: Value; label: string; disabled?: boolean }[];
    value: Value;
    /**
     * This is called after a choice made with the pointer, which unlike the arrow keys has no more need of the focus.
     */
    onpick?: () => void;
  }

  let { label, options, value = $bindable(), onpick }: Props = $props();

  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option (option.value)}
    <label>
      <input
        type="radio"
        {name}
        value={option.value}
        disabled={option.disabled}
        bind:group={value}
        onclick={({ detail }) => detail > 0 && onpick?.()}
      />
      {option.label}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    height: var(--control-height);
    padding: 2px;
    border-radius: var(--radius);
    background: var(--chip);
  }

  label {
    position: relative;
    display: grid;
    flex: auto;
    place-items: center;
    padding: 0 10px;
    border-radius: 4px;
    white-space: nowrap;
  }

  input {
    position: absolute;
    width: 100%;
    height: 100%;
    border-radius: inherit;
    appearance: none;
  }

  label:has(:checked) {
    background: light-dark(var(--surface), var(--line-strong));
    box-shadow: 0 1px 2px #0003;
  }

  label:has(:disabled) {
    opacity: 0.45;
  }
</style>
