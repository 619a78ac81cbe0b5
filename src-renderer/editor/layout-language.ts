/** JSON with comments, for CodeMirror, whose own JSON grammar takes a comment for a mistake. */
import { StreamLanguage, type StringStream } from '@codemirror/language';

interface State {
  inComment: boolean;
  /** The number of commas so far inside each open bracket, or -1 for an object. */
  open: number[];
}

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return 'comment';
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) {
    if (stream.match(/^\s*:/, false)) return 'propertyName';
    return state.open.at(-1) === 1 ? 'typeName' : 'string';
  }
  if (stream.match(/^(-?\d[\w.+-]*|true|false|null)/)) return 'number';
  const character = stream.next();
  if (character === '[' || character === '{') state.open.push(character === '[' ? 0 : -1);
  else if (character === ']' || character === '}') state.open.pop();
  else if (character === ',' && (state.open.at(-1) ?? -1) >= 0) state.open[state.open.length - 1]++;
  return 'punctuation';
}

export const layoutLanguage = StreamLanguage.define<State>({
  startState: () => ({ inComment: false, open: [] }),
  token,
  indent: ({ open }, after, { unit }) => Math.max(0, open.length - Number(/^[\]}]/.test(after))) * unit,
  languageData: {
    commentTokens: { line: '//' },
    closeBrackets: { brackets: ['[', '{', '"'] },
    indentOnInput: /^\s*[\]}]$/,
  },
});
