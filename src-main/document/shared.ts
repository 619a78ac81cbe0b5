/** Something with several users, which is closed when the last lets go. Whoever makes it is its first user. */
export class Shared<T extends { close(): void }> {
  #users = 1;

  constructor(readonly value: T) {}

  hold(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0) this.value.close();
  }
}
