/** Binary STL: 3D Systems' StereoLithography Interface Specification (1989). It has no signature. */
import type { Field } from '../../layout/format';
import { readBytes, type Source } from '../../source/source';
import { Block } from '../block';
import { fieldsOf } from '../fields';
import { notRead, type KnownFormat } from '../known-format';
import { paddingAfter } from '../trailer';

const HEADER = 84;
const TRIANGLE = 50;

export const format: KnownFormat = {
  hasSignature: false,
  read({ source, extension, head }) {
    // Binary files start with "solid" too, but their count has a zero byte and their numbers are not text.
    if (/^\s*solid[^\0]*$/i.test(head) && /facet\s+normal|endsolid/i.test(head)) {
      throw notRead('an STL file in text form', 'Save it as binary STL.');
    }
    if (source.size < HEADER) return null;
    const count = new Block(source, 'STL', 0, HEADER).u32(80);
    const isExact = source.size === HEADER + count * TRIANGLE;
    const isNamed = extension === 'stl';
    if (!(isExact && isNamed) && !((isExact || isNamed) && startsWithTriangles(source))) return null;
    const vector = (name: string): Field => [name, fieldsOf('f32', 'x y z')];
    return {
      name: 'STL mesh',
      // A writer that cannot seek leaves 0 or all ones.
      ...(count > 0 &&
        count < 2 ** 32 - 1 && { count: 'header.triangles', ...paddingAfter(source, HEADER + count * TRIANGLE) }),
      header: [
        ['comment', 'char[80]', { trim: true }],
        ['triangles', 'u32'],
      ],
      record: [
        ...['normal', 'v1', 'v2', 'v3'].map(vector),
        ['attribute', 'u16', { display: 'hex', note: 'Mostly 0. Some programs keep a colour here.' }],
      ],
    };
  },
};

/** Whether the first corners have coordinates that a model could have. Normals are left out: writers put anything there. */
function startsWithTriangles(source: Source): boolean {
  const view = new DataView(readBytes(source, HEADER, 16 * TRIANGLE).buffer);
  const sizes: number[] = [];
  for (let at = 0; at + TRIANGLE <= view.byteLength; at += TRIANGLE) {
    for (let corner = 12; corner < 48; corner += 4) sizes.push(Math.abs(view.getFloat32(at + corner, true)));
  }
  return sizes.every((size) => size < 1e12) && sizes.some((size) => size > 1e-12);
}
