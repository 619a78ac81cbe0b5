<!-- @component The draft as lists of fields and settings. -->
<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import { doc } from '../state/document.svelte';
  import { layout } from '../state/layout.svelte';
  import { editorView } from './editor-view.svelte';
  import { isTable } from './field-facts';
  import FieldList from './FieldList.svelte';
  import LayoutMistake from './LayoutMistake.svelte';
  import { hasMessages } from './messages/kinds';
  import MessageSettings from './messages/MessageSettings.svelte';
  import { startsWith } from './outline';
  import SettingRow from './SettingRow.svelte';
  import { furtherSettings, LAYOUT_NOTE, MATCH_SETTINGS, MESSAGE_SETTINGS, recordSettings } from './settings';

  const settings = $derived(recordSettings(doc.table?.start, doc.table?.recordSize));
  const further = $derived(layout.outline ? furtherSettings(layout.outline) : []);
  const isOfMessages = $derived(layout.outline !== null && hasMessages(layout.outline));
  const hasSections = $derived(layout.outline?.header?.some(isTable) ?? false);
  const faultPath = $derived(layout.fault?.path ?? []);
  /** Whether some row shows the mistake. One that belongs to none shows at the top. */
  const placed = $derived(
    (/^(record|header)$/.test(String(faultPath[0])) && faultPath.length > 1) ||
      [...settings, ...MESSAGE_SETTINGS, ...further, ...MATCH_SETTINGS, LAYOUT_NOTE].some(({ keys }) =>
        startsWith(faultPath, keys),
      ),
  );

  let messagesOpen = $state(false);
  let headerOpen = $state(false);
  let furtherOpen = $state(false);
  let fileOpen = $state(false);

  $effect.pre(() => {
    if (faultPath[0] === 'header' || editorView.wanted?.path[0] === 'header') headerOpen = true;
    if (faultPath[0] === 'match') fileOpen = true;
    if (further.some(({ keys }) => startsWith(faultPath, keys))) furtherOpen = true;
  });

  $effect.pre(() => {
    if (isOfMessages) messagesOpen = true;
  });

  $effect.pre(() => {
    if (hasSections) headerOpen = true;
  });
</script>

{#snippet openText()}
  <button onclick={() => editorView.show('text')}>Show the text</button>
{/snippet}

{#snippet summary(title: string, count?: number)}
  <summary class="caption">
    {title}
    {#if count}<span class="count">{count}</span>{/if}
    <Icon name="chevron-right" size={12} />
  </summary>
{/snippet}

<div class="fields">
  {#if !layout.outline}
    <LayoutMistake children={openText} />
  {:else}
    <FieldList section="record" fields={layout.outline.record} infos={doc.table?.fields} />
    {#if !placed}<LayoutMistake />{/if}

    <details bind:open={messagesOpen}>
      {@render summary('Messages')}
      {#if messagesOpen}<MessageSettings outline={layout.outline} />{/if}
    </details>

    <section aria-label="Records">
      <h3>Records</h3>
      {#each settings as setting (setting.label)}<SettingRow {setting} />{/each}
    </section>

    <details bind:open={headerOpen}>
      {@render summary('Header fields', layout.outline.header?.length)}
      {#if headerOpen}
        <FieldList section="header" fields={layout.outline.header ?? []} infos={doc.table?.headerFields} />
      {/if}
    </details>

    <details bind:open={fileOpen}>
      {@render summary('Applies to')}
      <p class="muted">Once saved, the layout is used for files that match.</p>
      {#each MATCH_SETTINGS as setting (setting.label)}<SettingRow {setting} />{/each}
    </details>

    <details bind:open={furtherOpen}>
      {@render summary('More')}
      {#if furtherOpen}
        {#each further as setting (setting.label)}<SettingRow {setting} />{/each}
      {/if}
    </details>

    <section><SettingRow setting={LAYOUT_NOTE} /></section>
  {/if}
</div>

<style>
  /* A scrollbar comes into the margin, so nothing moves. */
  .fields {
    display: grid;
    flex: 1;
    grid-template-columns: calc(100cqw - 24px);
    grid-auto-rows: max-content;
    padding: 8px 0 12px 12px;
    overflow: hidden auto;
  }

  section,
  details {
    margin-top: 12px;
  }

  h3 {
    margin-bottom: 4px;
  }

  summary {
    display: flex;
    align-items: center;
    gap: 5px;
    width: fit-content;
    border-radius: 3px;
    outline-offset: 2px;
  }

  summary:hover {
    color: var(--text);
  }

  [open] > summary {
    margin-bottom: 4px;
  }

  [open] > summary :global(svg) {
    rotate: 90deg;
  }

  .count {
    padding: 0 5px;
    border-radius: 8px;
    background: var(--chip);
  }

  p {
    margin-bottom: 4px;
    font-size: 12px;
  }
</style>
