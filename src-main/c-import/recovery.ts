/**
 * A header is often not whole by itself: its struct is inside an `#if` that the build turns on, or it uses names that
 * its includer brought in first. Where only one way makes it whole, that way is taken, with a note.
 */
import { quoted } from '../messages/wording';
import { switchesIn } from './assumption';
import { isIncluded } from './catalogue';
import { ANY_STRUCT, type Header } from './header';
import { listed } from './notes';
import type { SkippedBranch } from './preprocess/conditionals';
import { Problem } from './problem';
import type { Project } from './project/project';

const MOST_STEPS = 8;

export interface Recovered {
  header: Header;
  notes: string[];
}

/** Makes the `wanted` struct whole, or the likeliest struct if none is named. */
export function recover(first: Header, wanted: string | undefined, project: Project): Recovered {
  let header = first;
  const notes: string[] = [];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const own = header.catalogue.likeliest();
    wanted ??= own && !isIncluded(own) ? own.name : undefined;
    const found = wanted === undefined ? undefined : header.lookUp(wanted);
    let step: Recovered | undefined;
    if (found === undefined) step = turnOn(header, wanted);
    else if (found instanceof Problem && found.missing !== undefined) step = bringIn(header, found.missing, project);
    const after = wanted === undefined ? undefined : step?.header.lookUp(wanted);
    const isStuck = found instanceof Problem && after instanceof Problem && after.missing === found.missing;
    if (!step || isStuck) break;
    header = step.header;
    notes.push(...step.notes);
  }
  return { header, notes };
}

/** The branches that were left out for want of a switch, and that seem to define a name. */
export function branchesDefining({ preprocessed }: Header, name: string | undefined): SkippedBranch[] {
  const defines = name === undefined ? (text: string) => ANY_STRUCT.test(text) : definitionTest(name);
  return preprocessed.skippedBranches.filter(
    ({ source, from, to }) => (name !== undefined || !source.includedAt) && defines(source.code.slice(from, to)),
  );
}

function turnOn(header: Header, wanted: string | undefined): Recovered | undefined {
  const branches = branchesDefining(header, wanted);
  const [first] = branches;
  if (!first || branches.some(({ assumed }) => switchesIn(assumed)[0] !== switchesIn(first.assumed)[0]))
    return undefined;
  const names = switchesIn(first.assumed).map(({ name }) => name);
  for (const chosen of [...names.slice(0, 3).map((name) => [name]), ...(names.length > 1 ? [names] : [])]) {
    const next = header.with({ defines: [...header.build.defines, ...chosen] });
    const isSame = ({ source, from }: SkippedBranch): boolean =>
      source.name === first.source.name && from === first.from;
    if (next.preprocessed.skippedBranches.some(isSame)) continue;
    const verb = chosen.length === 1 ? 'is' : 'are';
    return { header: next, notes: [`${listed(chosen)} ${verb} taken as defined, since the struct exists only then.`] };
  }
  return undefined;
}

function bringIn(header: Header, name: string, project: Project): Recovered | undefined {
  const file = project.folders.length > 0 ? project.headerWith(definitionTest(name)) : undefined;
  const { prelude = [] } = header.options;
  if (!file || prelude.some((earlier) => earlier.name === file.name)) return undefined;
  const note = `${quoted(name)} is taken from "${file.name}", which the header does not include.`;
  return { header: header.with({ prelude: [file, ...prelude] }), notes: [note] };
}

/** Tells from the look of a text whether it defines a macro, a type or a constant of this name. */
function definitionTest(qualified: string): (text: string) => boolean {
  const name = /\w*$/.exec(qualified)?.[0] ?? '';
  const forms = [
    String.raw`#[ \t]*define[ \t]+${name}\b`,
    String.raw`\b(?:struct|union|class|enum|namespace)\s+(?:[\w() ]{1,80}\s)?${name}\s*(?:final\s*)?[:{]`,
    String.raw`\}[\w() \t]{0,80}\b${name}\s*[;,]`,
    String.raw`\btypedef\s[^;{}()]{1,200}\b${name}\s*[;[]`,
    String.raw`\b(?:using|const|constexpr)\s(?:[\w: ]{1,80}\s)?${name}\s*[={]`,
    String.raw`^[ \t]*${name}[ \t]*(?:=[^;\r\n]*|,?[ \t]*(?:/[/*].*)?)\r?$`,
  ];
  const pattern = new RegExp(forms.join('|'), 'm');
  return (text) => name !== '' && text.includes(name) && pattern.test(text);
}
