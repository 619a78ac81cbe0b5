<script lang="ts">
  import Icon from '../controls/Icon.svelte';
  import { returnsFocus } from '../state/focus';
  import { notices, type Notice } from '../state/notices.svelte';

  /** A toast lasts as long as its animation, which waits while the user is on it. */
  function lifetime({ level, notes, action, message }: Notice): string | null {
    if (level === 'error' || notes?.length) return null;
    return `${(action ? 8000 : 3000) + message.length * 40}ms`;
  }

  function act(notice: Notice): void {
    notices.dismiss(notice);
    notice.action?.run();
  }
</script>

<section aria-label="Notices" aria-live="polite" data-part>
  {#each notices.shown as notice (notice)}
    <div
      class="toast floating"
      class:passing={lifetime(notice)}
      role={notice.level === 'error' ? 'alert' : 'status'}
      style:animation-duration={lifetime(notice)}
      onanimationend={() => notices.dismiss(notice)}
      {@attach returnsFocus}
    >
      {#if notice.level === 'error'}<span class="sign error"><Icon name="warning" /></span>{/if}
      <div class="words">
        <p>{notice.message}</p>
        {#each notice.notes ?? [] as note, index (index)}<p class="muted">{note}</p>{/each}
      </div>
      {#if notice.action}<button class="link" onclick={() => act(notice)}>{notice.action.label}</button>{/if}
      <button class="icon" aria-label="Dismiss" onclick={() => notices.dismiss(notice)}>
        <Icon name="close" size={14} />
      </button>
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    right: 12px;
    bottom: 40px;
    /* Over a dialog's backdrop, but never over its buttons. */
    z-index: 19;
    display: flex;
    flex-direction: column;
    align-items: flex-end;
    gap: 8px;
    pointer-events: none;
  }

  .toast {
    --control-height: 24px;
    display: flex;
    align-items: flex-start;
    gap: 10px;
    max-width: 460px;
    padding: 7px 7px 7px 12px;
    pointer-events: auto;
  }

  .passing {
    animation-name: pass;
  }

  .passing:is(:hover, :focus-within) {
    animation-play-state: paused;
  }

  @keyframes pass {
    from,
    to {
      pointer-events: auto;
    }
  }

  .words {
    display: grid;
    gap: 4px;
    padding: 3px 0;
    overflow-wrap: anywhere;
    user-select: text;
  }

  .sign {
    display: flex;
    margin-top: 4px;
  }

  .link {
    margin: 3px 0 0 6px;
    font-weight: 500;
  }
</style>
