/**
 * Finds which kinds of message a log holds, so that each can have a table. Where the caller cannot wait for a pass over
 * a large log, only stretches of it are read, so that opening it costs the same at any size.
 */
import { fletcher, xor } from '../../layout/checksums';
import { readBytes, type Source } from '../../source/source';
import { namedCrc } from '../block';

export const UBX_SYNC = 0xb5;
export const NMEA_START = 0x24;
export const RTCM_PREAMBLE = 0xd3;
/** The standard allows 82 bytes, but u-blox's own PUBX,03 lists every satellite in one sentence. */
export const LONGEST_SENTENCE = 2048;
/** This is the CRC that RTCM calls CRC-24Q. */
export const RTCM_CRC = 'CRC-24/LTE-A';

const WHOLE_UP_TO = 4 * 2 ** 20;
const FIRST_STRETCH = 2 ** 20;
const STRETCH = 2 ** 16;
const STRETCHES = 32;
const PIECE = 2 ** 20;
const LONGEST_FRAME = 0xffff + 8;
/** A false sync word costs a checksum over up to 64 KB. A file is given up once that waste exceeds its valid frames by this much. */
const MOST_WASTED = 2 ** 24;
/** This bounds the tables that one protocol can bring. */
const MOST_KINDS = 250;

const SENTENCE = /^\$([A-Z][A-Z\d]{1,15})((?:,[^*$\r\n\xb5]*)?)\*([\da-fA-F]{2})\r?\n/;

const rtcmCrc = namedCrc(RTCM_CRC);

export class Survey {
  /** The lengths of the payloads of each UBX message, by its class × 256 + its id. */
  readonly ubx = new Map<number, Set<number>>();
  /** The most fields that a sentence had, by its address. */
  readonly nmea = new Map<string, number>();
  readonly rtcm = new Set<number>();
  /** The bytes in frames whose checksums hold. */
  framedBytes = 0;
  #wasted = 0;
  #view: DataView = new DataView(new ArrayBuffer(0));

  /** Takes in every whole frame that starts in a range of the file. */
  read(source: Source, from: number, length: number): this {
    const end = Math.min(source.size, from + length);
    while (from < end && this.#wasted < MOST_WASTED + this.framedBytes) {
      const starts = Math.min(PIECE, end - from);
      const bytes = Buffer.from(readBytes(source, from, starts + LONGEST_FRAME).buffer);
      this.#view = new DataView(bytes.buffer);
      let at = 0;
      while (at < starts && this.#wasted < MOST_WASTED + this.framedBytes) {
        const size = this.#frameAt(bytes, at);
        this.framedBytes += size;
        at += size || 1;
      }
      from += at;
    }
    return this;
  }

  /** Gives the size of the frame, or 0 if no valid one starts there. */
  #frameAt(bytes: Buffer, at: number): number {
    if (at + 6 > bytes.length) return 0;
    if (bytes[at] === UBX_SYNC && bytes[at + 1] === 0x62) return this.#ubxAt(bytes, at);
    if (bytes[at] === RTCM_PREAMBLE && bytes[at + 1] < 4) return this.#rtcmAt(bytes, at);
    return bytes[at] === NMEA_START ? this.#nmeaAt(bytes, at) : 0;
  }

  #ubxAt(bytes: Buffer, at: number): number {
    const length = bytes.readUInt16LE(at + 4);
    const end = at + 6 + length;
    if (end + 2 > bytes.length) return 0;
    if (fletcher(bytes, this.#view, at + 2, end) !== bytes.readUInt16LE(end)) return this.#waste(length);
    const message = bytes.readUInt16BE(at + 2);
    if (!this.ubx.has(message) && this.ubx.size < MOST_KINDS) this.ubx.set(message, new Set());
    this.ubx.get(message)?.add(length);
    return length + 8;
  }

  #rtcmAt(bytes: Buffer, at: number): number {
    const length = bytes.readUInt16BE(at + 1);
    const end = at + 3 + length;
    if (end + 3 > bytes.length) return 0;
    if (rtcmCrc(bytes, this.#view, at, end) !== bytes.readUIntBE(end, 3)) return this.#waste(length);
    if (length >= 2 && this.rtcm.size < MOST_KINDS) this.rtcm.add(bytes.readUInt16BE(at + 3) >> 4);
    return length + 6;
  }

  #nmeaAt(bytes: Buffer, at: number): number {
    const length = bytes.subarray(at, at + LONGEST_SENTENCE).indexOf('\n') + 1;
    const [whole, address, fields, checksum] = SENTENCE.exec(bytes.toString('latin1', at, at + length)) ?? [];
    if (!whole || xor(bytes, this.#view, at + 1, at + 1 + address.length + fields.length) !== parseInt(checksum, 16)) {
      return this.#waste(length || LONGEST_SENTENCE);
    }
    if (this.nmea.has(address) || this.nmea.size < MOST_KINDS) {
      this.nmea.set(address, Math.max(this.nmea.get(address) ?? 1, fields.split(',').length - 1));
    }
    return whole.length;
  }

  #waste(bytes: number): 0 {
    this.#wasted += bytes;
    return 0;
  }
}

export function isSurveyedWhole(source: Source, reach: number): boolean {
  return source.size <= Math.max(WHOLE_UP_TO, reach);
}

export function surveyLog(source: Source, reach: number): Survey {
  if (isSurveyedWhole(source, reach)) return new Survey().read(source, 0, source.size);
  const survey = new Survey().read(source, 0, FIRST_STRETCH);
  const step = (source.size - STRETCH - FIRST_STRETCH) / STRETCHES;
  for (let i = 1; i <= STRETCHES; i++) survey.read(source, FIRST_STRETCH + Math.round(i * step), STRETCH);
  return survey;
}

/** Whether the start of the file is mostly valid frames. That of a program which only holds some commands is not. */
export function startsAsLog(source: Source): boolean {
  return new Survey().read(source, 0, STRETCH).framedBytes * 2 >= Math.min(STRETCH, source.size);
}
