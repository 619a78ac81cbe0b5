/** Gives stored values the JavaScript types that the library promises. Each type has one, whatever its value. */
import { recordName } from '../decode/damage';
import type { Frame } from '../decode/frame';
import { treeReader, type Tree } from '../decode/tree';
import { storedGetter } from '../decode/values';
import { BytegridError } from '../messages/errors';
import type { Node, ScalarNode } from '../layout/plan';
import { valueTypeOf } from '../layout/scope';
import { quoted } from '../messages/wording';
import { WIDEST_NUMBER } from './number-code';

/** Reads a node of the record that a frame is on, as objects and arrays of stored values. */
export function valueReader(node: Node): (frame: Frame) => Tree {
  return treeReader(node, scalarReader);
}

export function givesBigint(node: ScalarNode): boolean {
  return node.base.kind !== 'bool' && valueTypeOf(node) === 'integer' && (node.base.bits ?? Infinity) > WIDEST_NUMBER;
}

function scalarReader(node: ScalarNode): (frame: Frame) => Tree {
  const { kind } = node.base;
  if (kind === 'bytes') {
    return (frame) => {
      const from = frame.startOf(node);
      const to = frame.endOf(node, from);
      return to < 0 ? null : frame.bytes.slice(from, to);
    };
  }
  const get = storedGetter(node);
  if (kind !== 'bool' && !givesBigint(node)) return get;
  return (frame) => {
    const value = get(frame);
    if (typeof value === 'string') {
      throw new BytegridError('data', `${recordName(frame)}: field ${quoted(node.path)} is ${value}.`);
    }
    return value === null ? null : kind === 'bool' ? value !== 0 : BigInt(value);
  };
}
