/** Readers for the types of base-types.ts that are neither plain integers nor floats. */
import { toInteger, type Integer } from './expression/arithmetic';

const bytesAt = (view: DataView, at: number, size: number): number[] =>
  Array.from({ length: size }, (_, i) => view.getUint8(at + i));

const hexOf = (bytes: number[], separator = ''): string =>
  bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(separator);

/** Windows stores the first three parts little-endian. */
export function readGuid(view: DataView, at: number): string {
  const part = (from: number, size: number): number[] => bytesAt(view, at + from, size);
  const parts = [part(0, 4).reverse(), part(4, 2).reverse(), part(6, 2).reverse(), part(8, 2), part(10, 6)];
  return parts.map((bytes) => hexOf(bytes)).join('-');
}

export function readIpv4(view: DataView, at: number): string {
  return bytesAt(view, at, 4).join('.');
}

export function readMac(view: DataView, at: number): string {
  return hexOf(bytesAt(view, at, 6), ':');
}

export function readU128(view: DataView, at: number, little: boolean): Integer {
  const first = view.getBigUint64(at, little);
  const second = view.getBigUint64(at + 8, little);
  return toInteger(little ? (second << 64n) | first : (first << 64n) | second);
}
