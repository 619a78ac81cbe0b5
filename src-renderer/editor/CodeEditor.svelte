<!-- @component CodeMirror, showing `text` with its mistake marked. Without `ontext` it is read-only. -->
<script lang="ts">
  import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
  import { defaultKeymap } from '@codemirror/commands';
  import { bracketMatching, indentOnInput } from '@codemirror/language';
  import { setDiagnostics } from '@codemirror/lint';
  import { Annotation, EditorState, type Extension, type StateCommand } from '@codemirror/state';
  import { EditorView, keymap, lineNumbers, tooltips } from '@codemirror/view';
  import { onMount } from 'svelte';
  import type { Fault } from '../../src-main/protocol';
  import { codeTheme } from './code-theme';

  interface Props {
    label: string;
    text: string;
    extensions: Extension;
    /** A mistake in `text`. Undefined while that is not known, which leaves the last mark where it has moved to. */
    fault?: Fault | null;
    ontext?: (text: string) => void;
  }

  const { label, text, extensions, fault, ontext }: Props = $props();

  const fromOutside = Annotation.define<true>();
  let parent: HTMLElement;
  let view = $state.raw<EditorView>();

  export function focus(range?: { from: number; to: number }): void {
    if (range) view?.dispatch({ selection: { anchor: range.from, head: range.to }, scrollIntoView: true });
    view?.focus();
  }

  export function runIfFocused(command: StateCommand): void {
    if (view?.contentDOM === document.activeElement) command(view);
  }

  onMount(() => {
    view = new EditorView({
      parent,
      doc: text,
      extensions: [
        extensions,
        codeTheme,
        EditorView.lineWrapping,
        [lineNumbers(), bracketMatching(), closeBrackets(), indentOnInput(), tooltips({ parent: document.body })],
        keymap.of([...closeBracketsKeymap, ...defaultKeymap]),
        EditorState.readOnly.of(!ontext),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((step) => step.annotation(fromOutside))) ontext?.(state.doc.toString());
        }),
      ],
    });
    return () => view?.destroy();
  });

  // Only the part that differs is replaced, so that an undo keeps the scroll position and puts the caret at the change.
  $effect(() => {
    if (!view) return;
    const shown = view.state.doc.toString();
    if (shown === text) return;
    const shortest = Math.min(shown.length, text.length);
    let from = 0;
    let commonSuffix = 0;
    while (from < shortest && shown[from] === text[from]) from++;
    while (commonSuffix < shortest - from && shown.at(-1 - commonSuffix) === text.at(-1 - commonSuffix)) commonSuffix++;
    view.dispatch({
      changes: { from, to: shown.length - commonSuffix, insert: text.slice(from, text.length - commonSuffix) },
      annotations: fromOutside.of(true),
      ...(view.hasFocus && { selection: { anchor: text.length - commonSuffix }, scrollIntoView: true }),
    });
  });

  $effect(() => {
    if (!view || fault === undefined) return;
    const { length } = view.state.doc;
    const within = (offset: number): number => Math.min(offset, length);
    const marks = fault?.range ? [{ from: within(fault.range.from), to: within(fault.range.to), ...fault }] : [];
    const diagnostics = marks.map(({ from, to, message }) => ({ from, to, message, severity: 'error' as const }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  });
</script>

<div bind:this={parent}></div>

<style>
  div {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
</style>
