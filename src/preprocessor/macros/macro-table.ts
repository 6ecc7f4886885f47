import { grown, IntList } from '../../base/int-list.js';
import type { Spellings } from '../spellings.js';
import { Flag, hasFlag, isName, Kind, kindOf, type Spelling, tokenAt } from '../token.js';
import type { Definition } from './definition.js';
import { ReadLog } from './read-log.js';

/** Shared headers are read first, so most macros have names below this, which are cleared at a stroke. */
const EARLY_NAMES = 1 << 17;
const FRONT_PAIRS = 8;

/** What a name has become since it was last asked for; undefined if it is as it was. */
export type MacroSource = (name: Spelling) => Definition | null | undefined;

/** The macros in force. One table serves a thread's units in turn. */
export class MacroTable {
  /** Indexed by id; id 0 is no definition. */
  readonly definitions: (Definition | null)[] = [null];
  /** By name, the id of its definition. For a name that is deferred, the complement of the id that it had. */
  slots = new Int32Array(0);
  /** By name, 1 while its expansion is being read. */
  disabled = new Uint8Array(0);
  /** For a listener that replays: what a segment has read, and what one call in it has. */
  readonly segmentLog = new ReadLog();
  readonly callLog = new ReadLog();
  /** The later names that `clear` must undo, which are far fewer than the table has. */
  private readonly written = new IntList();
  private nextFront = 0;
  private source: MacroSource | null = null;
  /** The names that have been asked of the source since the last `defer`. */
  private readonly settled = new IntList();

  constructor(private readonly spellings: Spellings) {
    spellings.follow((capacity) => {
      const { length } = this.slots;
      this.slots = grown(this.slots, capacity);
      if (this.isDeferred) this.slots.fill(~0, length);
      this.segmentLog.makeRoom(capacity);
      this.callLog.makeRoom(capacity);
      const disabled = new Uint8Array(this.slots.length);
      disabled.set(this.disabled);
      this.disabled = disabled;
    });
  }

  get isDeferred(): boolean {
    return this.source !== null;
  }

  /** Any macro may have changed, unseen. Each name is asked of `source` when it is next read, until the unit ends. */
  defer(source: MacroSource): void {
    const { slots, settled } = this;
    if (this.isDeferred) for (const name of settled.view()) slots[name] = ~slots[name];
    else for (let name = 0; name < slots.length; name++) slots[name] = ~slots[name];
    settled.clear();
    this.source = source;
  }

  register(definition: Definition): Definition {
    definition.id = this.definitions.push(definition) - 1;
    return definition;
  }

  lookup(name: Spelling): Definition | null {
    return this.definitions[this.read(name)];
  }

  isDefined(name: Spelling): boolean {
    return this.read(name) !== 0;
  }

  /** The index of the first token from `start` that may be expanded, or is a directive or an end; else `end`. */
  findMacro(tokens: Int32Array, start: number, end: number): number {
    for (let index = start; index < end; index++) {
      const token = tokenAt(tokens, index);
      if (isName(token)) {
        if (!hasFlag(token, Flag.Painted) && this.read(this.spellings.nameOf(token)) !== 0) return index;
      } else if (kindOf(token) >= Kind.Directive) return index;
    }
    return end;
  }

  private read(name: Spelling): number {
    let id = this.slots[name];
    if (id < 0) id = this.settle(name);
    if (this.segmentLog.isOpen) this.segmentLog.note(name, id);
    if (this.callLog.isOpen) this.callLog.note(name, id);
    return id;
  }

  private settle(name: Spelling): number {
    const definition = this.source?.(name);
    this.slots[name] = definition === undefined ? ~this.slots[name] : (definition?.id ?? 0);
    this.settled.push(name);
    return this.slots[name];
  }

  /** Returns what the name was before. Every write is thereby a read too, which replay relies on. */
  replace(name: Spelling, definition: Definition | null): Definition | null {
    const previous = this.lookup(name);
    // The table lets go of an old main file's definitions, but a caller may have kept one.
    if (definition !== null) this.definitions[definition.id] = definition;
    this.slots[name] = definition?.id ?? 0;
    if (name >= EARLY_NAMES) this.written.push(name);
    return previous;
  }

  /** Whether each pair of name and id holds. One that fails moves to the front, since it is likely to fail again. */
  holds(pairs: Int32Array, start: number, end: number): boolean {
    let { slots } = this;
    for (let i = start; i < end; i += 2) {
      if (slots[pairs[i]] === pairs[i + 1]) continue;
      if (slots[pairs[i]] < 0 && this.settle(pairs[i]) === pairs[i + 1]) {
        // The source may have lexed a file, and so made the table grow.
        slots = this.slots;
        continue;
      }
      if (i - start >= FRONT_PAIRS * 2) swapPairs(pairs, i, start + this.nextFront * 2);
      this.nextFront = (this.nextFront + 1) % FRONT_PAIRS;
      return false;
    }
    return true;
  }

  /** Writes pairs of name and id. */
  apply(pairs: Int32Array, start: number, end: number): void {
    const { slots, written } = this;
    for (let i = start; i < end; i += 2) {
      const name = pairs[i];
      slots[name] = pairs[i + 1];
      if (name >= EARLY_NAMES) written.push(name);
    }
  }

  /** Every macro in force, in no particular order. */
  current(): Definition[] {
    const ids = new Set(this.slots.subarray(0, Math.min(EARLY_NAMES, this.spellings.count)));
    for (const name of this.written.view()) ids.add(this.slots[name]);
    // A definition may also lie under a hidden name, where it is not in force.
    return [...ids]
      .flatMap((id) => this.definitions[id] ?? [])
      .filter(({ id, name }) => this.slots[name] === id);
  }

  /** By name, the id of its definition. */
  snapshot(): Int32Array {
    return this.slots.slice(0, this.spellings.count);
  }

  restore(snapshot: Int32Array): void {
    for (let name = 0; name < this.spellings.count; name++) {
      const id = name < snapshot.length ? snapshot[name] : 0;
      if (this.slots[name] !== id) this.replace(name, this.definitions[id]);
    }
  }

  clear(): void {
    const { slots, written } = this;
    for (let i = 0; i < written.length; i++) slots[written.items[i]] = 0;
    slots.fill(0, 0, this.isDeferred ? slots.length : Math.min(EARLY_NAMES, this.spellings.count));
    this.source = null;
    written.clear();
    this.segmentLog.stop();
  }
}

function swapPairs(pairs: Int32Array, a: number, b: number): void {
  for (let i = 0; i < 2; i++) {
    const value = pairs[a + i];
    pairs[a + i] = pairs[b + i];
    pairs[b + i] = value;
  }
}
