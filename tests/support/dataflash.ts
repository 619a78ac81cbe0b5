/** Writes the messages of an ArduPilot DataFlash log. */
const text = (value, size) => Buffer.from(value.padEnd(size, '\0'), 'latin1');

export const message = (type, ...parts) => Buffer.concat([Buffer.of(0xa3, 0x95, type), ...parts]);

export const fmt = (type, length, name, letters, labels) =>
  message(128, Buffer.of(type, length), text(name, 4), text(letters, 16), text(labels, 64));

export const FMT = fmt(128, 89, 'FMT', 'BBnNZ', 'Type,Length,Name,Format,Columns');
