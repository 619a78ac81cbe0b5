/** A command's FILE and its layout. Each can decide the other: a layout may unpack the file, and the file may call for a layout. */
import { BytegridError } from '../messages/errors';
import type { Packing } from '../layout/format';
import { FileSource } from '../source/file';
import { cannot } from '../source/file-errors';
import {
  contentsName,
  isCompression,
  PACKING_HEAD_BYTES,
  type PackingKind,
  packingOf,
  packingOfHead,
} from '../source/packed/signatures';
import type { OpenSource, Source } from '../source/source';
import { statOrNothing } from '../source/stamp';
import type { Packed, Unpacking } from '../source/unpacking';
import { findLayout, type GivenLayout, type LayoutFlags, packingOfFlag } from './given-layout';
import { clearBar, progressBar } from './progress-bar';
import { note } from './terminal';

export const STANDARD_INPUT = '-';

export class Input {
  /** The name by which messages refer to the input. */
  readonly name: string;
  /** The file's own bytes. Standard input has none until it has been spooled as it is. */
  #own: OpenSource | null;
  #unpacking: Unpacking | null = null;
  readonly #closers: { close(): void }[] = [];

  constructor(readonly path: string) {
    this.name = path === STANDARD_INPUT ? 'standard input' : path;
    if (path !== STANDARD_INPUT && statOrNothing(path)?.isFIFO()) {
      throw cannot('read', path, 'it is a pipe, not a file. Save its data to a file, or pipe it to the FILE "-"');
    }
    this.#own = path === STANDARD_INPUT ? null : this.closing(FileSource.open(path));
  }

  /** How the input has been unpacked, or null if it has not. */
  get unpackedAs(): PackingKind | null {
    return this.#unpacking?.kind ?? null;
  }

  /** The layout that the flags ask for or the file calls for, or null. A packed file's contents call for one too. */
  async findLayout(flags: LayoutFlags): Promise<GivenLayout | null> {
    const asked = packingOfFlag(flags);
    if (flags.layout !== undefined || asked) return this.#layoutOfContents(flags, asked);
    if (!this.#own) await this.contents('auto');
    const own = this.#own;
    const found = own && (await findLayout(flags, { path: this.path, source: async () => own }));
    return found ?? (own && !packingOf(own) ? null : this.#layoutOfContents(flags, 'auto'));
  }

  /** Finds the layout as `findLayout` does, but fails if there is none. */
  async layout(flags: LayoutFlags): Promise<GivenLayout> {
    const given = await this.findLayout(flags);
    if (given) return given;
    const kind = this.unpackedAs;
    const { size, flaw } = await this.contents(undefined);
    if (flaw) note(flaw.note);
    const subject = kind ? `"${this.name}", unpacked as ${kind},` : `"${this.name}"`;
    if (size === 0) throw new BytegridError('usage', `${subject} is empty.`);
    const advice = `Give its layout with --layout${kind ? ` and --unpack ${kind}` : ''}, or try: bytegrid guess FILE`;
    throw new BytegridError('usage', `${subject} is of no format that Bytegrid knows. ${advice}`);
  }

  /** All the bytes that a layout with this `unpack` reads. Once the input is unpacked in one way, it stays so. */
  async contents(packing: Packing | undefined): Promise<Source> {
    const unpacking = await this.unpacking(packing);
    if (!unpacking) return this.#own as Source;
    const draw = progressBar(unpacking.kind ? 'Unpacking' : 'Reading');
    unpacking.onProgress = () => draw(unpacking.fraction);
    await unpacking.reach(Infinity).finally(clearBar);
    const source = this.closing(unpacking.snapshot());
    if (!unpacking.kind) [this.#own, this.#unpacking] = [source, null];
    return source;
  }

  /** Starts the job that unpacks the file. Gives null if the bytes to read are the file's own. */
  async unpacking(packing: Packing | undefined): Promise<Unpacking | null> {
    const own = this.#own;
    if (this.#unpacking || (own && (!packing || (packing === 'auto' && !packingOf(own))))) return this.#unpacking;
    const { packedSource, Unpacking } = await import('../source/unpacking');
    const packed = own ? packedSource(this.name, own) : await this.#standardInput();
    const kind = packing === 'auto' ? packingOfHead(await packed.input.peek(PACKING_HEAD_BYTES)) : (packing ?? null);
    return (this.#unpacking = this.closing(new Unpacking(packed, kind)));
  }

  /** Says so if `source` is compressed and was not unpacked, as its rows then mean nothing. */
  noteIfCompressed(source: Source): void {
    const kind = this.unpackedAs ? null : packingOf(source);
    if (!kind || !isCompression(kind)) return;
    note(
      `"${this.name}" is compressed with ${kind}, and is read as it is. To read its contents, add --unpack ${kind}.`,
    );
  }

  close(): void {
    for (const resource of this.#closers.splice(0).reverse()) resource.close();
  }

  async #layoutOfContents(flags: LayoutFlags, packing: Packing | undefined): Promise<GivenLayout | null> {
    const path = packing ? contentsName(this.path) : this.path;
    return findLayout({ ...flags, unpack: packing }, { path, source: () => this.contents(packing) });
  }

  async #standardInput(): Promise<Packed> {
    const { closeStandardInput, standardInput } = await import('../source/standard-input');
    const packed = standardInput();
    this.closing({ close: closeStandardInput });
    if (process.stdin.isTTY)
      note(`Reading standard input. End it with Ctrl+${process.platform === 'win32' ? 'Z' : 'D'}.`);
    return packed;
  }

  /** Closes the resource when the input is closed. */
  closing<T extends { close(): void }>(resource: T): T {
    this.#closers.push(resource);
    return resource;
  }
}
