import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colours = HighlightStyle.define([
  { tag: [tags.propertyName, tags.keyword, tags.processingInstruction], color: 'var(--accent-text)' },
  { tag: tags.typeName, color: 'light-dark(#0a7367, #4fd1c1)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'light-dark(#a84a10, #f3a576)' },
  { tag: [tags.comment, tags.punctuation], color: 'var(--text-muted)' },
]);

const baseTheme = EditorView.theme({
  '&': { flex: '1', minWidth: '0', background: 'var(--surface)', fontSize: '12px' },
  '&.cm-focused': { outline: 'none' },
  '&.cm-focused::after': {
    content: '""',
    position: 'absolute',
    inset: '0',
    zIndex: '200',
    border: '1px solid var(--accent-text)',
    pointerEvents: 'none',
  },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '19px' },
  '.cm-content': { padding: '8px 0', caretColor: 'var(--text)', outline: 'none' },
  // The rest of a wrapped line hangs.
  '.cm-line': { paddingLeft: 'calc(6ch + 4px)', textIndent: '-6ch' },
  '.cm-placeholder': { color: 'var(--text-muted)', textIndent: '0', whiteSpace: 'pre' },
  '.cm-gutters': { border: 'none', background: 'var(--surface)', color: 'var(--text-muted)', fontSize: '11px' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '26px', padding: '0 3px 0 6px' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--chip)', outline: '1px solid var(--line-strong)' },
  '.cm-lintRange-error': {
    background: 'var(--danger-soft)',
    textDecoration: 'underline wavy var(--danger)',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px',
  },
  '.cm-tooltip': {
    overflow: 'hidden',
    border: '1px solid var(--line)',
    borderRadius: '8px',
    background: 'var(--surface-raised)',
    boxShadow: 'var(--shadow)',
  },
  '.cm-diagnostic-error': { maxWidth: '360px', padding: '6px 10px', border: 'none', fontFamily: 'var(--font)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { maxHeight: '248px', padding: '4px', fontFamily: 'var(--font-mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': {
    maxWidth: '400px',
    padding: '0 8px',
    borderRadius: '4px',
    lineHeight: '24px',
  },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { '--text-muted': 'white', background: 'var(--accent)' },
  '.cm-completionMatchedText': { fontWeight: '700', textDecoration: 'none' },
  '.cm-completionDetail': { marginLeft: '16px', color: 'var(--text-muted)', font: '12px var(--font)' },
});

/** CodeMirror in the window's own colours, light and dark. */
export const codeTheme = [baseTheme, syntaxHighlighting(colours)];
