import { BytegridError } from '../../messages/errors';
import { quoted } from '../../messages/wording';
import type { Build } from '../build';
import { compilerMacros, ESP32_MACROS, SDK_MACROS } from '../builtins';
import { tokensOf } from '../lexer';
import { NOWHERE, type Place } from '../problem';
import { type Macro, Macros, readMacro } from './macros';

const DEFINITION = /^([A-Za-z_]\w*(?:\([\w\s,.]*\))?)(?:=([^\r\n]*))?$/;

const ESP32_NOTE = 'The chip is taken to be an ESP32. For an ESP8266, undefine ESP32 and define ESP8266.';

/** What a macro makes is placed at its use, so all headers can share these. */
const FALLBACKS = SDK_MACROS.map((line) => {
  const [name, ...rest] = tokensOf(line, NOWHERE);
  return [name.text, readMacro(rest)] as const;
});

/** The macros in force before the first line: the compiler's, the SDKs' and the user's. `start` is their place. */
export function predefinedMacros(build: Build, start: Place): Macros {
  const macros = new Macros();
  const define = (line: string, more?: Partial<Macro>): void => {
    const [name, ...rest] = tokensOf(line, start);
    macros.defined.set(name.text, { ...readMacro(rest), ...more });
  };
  for (const line of compilerMacros(build)) define(line);
  for (const [name, macro] of FALLBACKS) macros.fallbacks.set(name, macro);
  if (build.target.abi === 'esp32' && !build.defines.some((text) => text.startsWith('ESP8266'))) {
    for (const name of ESP32_MACROS) define(`${name} 1`, { assumed: [ESP32_NOTE] });
  }
  if (build.arduino || build.target.abi === 'esp32') defineGccPacked(macros, start);
  for (const name of build.undefines) {
    if (!/^[A-Za-z_]\w*$/.test(name)) throw new BytegridError('usage', `${quoted(name)} is not the name of a macro.`);
    macros.defined.set(name, null);
  }
  for (const text of build.defines) {
    const [, name, value = '1'] = DEFINITION.exec(text) ?? [];
    if (!name) throw new BytegridError('usage', `${quoted(text)} is not a switch. Write NAME or NAME=VALUE.`);
    // These two have a version as their value, which naming them alone must not take away.
    const isBuiltIn = (text === '__cplusplus' || text === 'ARDUINO') && macros.defined.get(text);
    if (!isBuiltIn) define(`${name} ${value}`);
  }
  return macros;
}

/** Where the compiler is known to be gcc, `__packed` is newlib's macro for the attribute, and not Keil's keyword. */
export function defineGccPacked(macros: Macros, place: Place): void {
  macros.fallbacks.set('__packed', readMacro(tokensOf('__attribute__((packed))', place)));
}
