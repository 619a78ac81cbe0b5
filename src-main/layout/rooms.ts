/** Keeps track of what `*` fills while a descriptor is compiled. */
import type { Formula, Rest, Room, Spot } from './plan';

interface OpenRoom {
  room: Room;
  /** How many lists enclose the room. */
  listDepth: number;
  /** Each `*` that has been met in the room so far. */
  rests: Rest[];
}

export class Rooms {
  readonly #open: OpenRoom[] = [{ room: { kind: 'file' }, listDepth: 0, rests: [] }];

  get innermost(): OpenRoom {
    return this.#open[this.#open.length - 1];
  }

  within<T>(room: Room, listDepth: number, work: () => T): T {
    this.#open.push({ room, listDepth, rests: [] });
    const result = work();
    this.#open.pop();
    return result;
  }

  /** The bytes from a spot to the end of the innermost room. */
  restFrom(spot: Spot, isBound: boolean): Formula {
    const { room, rests } = this.innermost;
    const rest: Rest = { kind: 'rest', type: 'integer', spot, room, reserved: 0, isBound };
    if (!isBound) rests.push(rest);
    return {
      source: 'the room for *',
      expression: { kind: 'name', name: '*', from: 0, to: 0 },
      operands: new Map([['*', rest]]),
      calls: new Map(),
      type: 'integer',
      needsWholeRecord: false,
      depth: 1,
    };
  }
}
