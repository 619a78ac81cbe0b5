/** Makes names from users' layouts and files into file names that are safe and distinct on every system. */

/** Leaves room for a number and an extension within the usual limit of 255 bytes. */
const LONGEST_BYTES = 200;
const DEVICES = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(\.|$)/i;

function safeName(name: string): string {
  let safe = name.normalize().replace(/[<>:"/\\|?*\p{Cc}\p{Cf}\p{Cs}]|^[. ]|[. ]$/gu, '_');
  while (Buffer.byteLength(safe) > LONGEST_BYTES)
    safe = [...safe].slice(0, Math.min(LONGEST_BYTES, [...safe].length - 1)).join('');
  return DEVICES.test(safe) || safe === '' ? `_${safe}` : safe;
}

/** Gives a name without an extension for each. One that needs no change keeps its name, unless only letter case sets it apart. */
export function fileNames(names: string[]): string[] {
  const taken = new Set<string>();
  const claim = (name: string): boolean => taken.size < taken.add(name.toUpperCase().toLowerCase()).size;
  const safe = names.map(safeName);
  const isKept = safe.map((name, i) => name === names[i] && claim(name));
  return safe.map((name, i) => {
    if (isKept[i] || claim(name)) return name;
    for (let number = 2; ; number++) if (claim(`${name}-${number}`)) return `${name}-${number}`;
  });
}
