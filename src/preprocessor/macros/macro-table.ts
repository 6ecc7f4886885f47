import { grown, IntList } from '../../base/int-list.js';
import type { Spellings } from '../spellings.js';
import { Flag, hasFlag, isName, Kind, kindOf, type Spelling, tokenAt } from '../token.js';
import type { Definition } from './definition.js';
import { ReadLog } from './read-log.js';

/** The macros in force. One table serves a thread's units in turn. */
export class MacroTable {
  /** Indexed by id; id 0 is no definition. */
  readonly definitions: (Definition | null)[] = [null];
  /** By name, the id of its definition. */
  slots = new Int32Array(0);
  /** By name, 1 while its expansion is being read. */
  disabled = new Uint8Array(0);
  /** For a listener that replays: what a segment has read, and what one call in it has. */
  readonly segmentLog = new ReadLog();
  readonly callLog = new ReadLog();
  /** What `clear` must undo, which is far less than the whole table. */
  private readonly written = new IntList();
  private applied: Int32Array[] = [];

  constructor(private readonly spellings: Spellings) {
    spellings.follow((capacity) => {
      this.slots = grown(this.slots, capacity);
      this.segmentLog.makeRoom(capacity);
      this.callLog.makeRoom(capacity);
      const disabled = new Uint8Array(this.slots.length);
      disabled.set(this.disabled);
      this.disabled = disabled;
    });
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
    const id = this.slots[name];
    if (this.segmentLog.isOpen) this.segmentLog.note(name, id);
    if (this.callLog.isOpen) this.callLog.note(name, id);
    return id;
  }

  /** Returns what the name was before. Every write is thereby a read too, which replay relies on. */
  replace(name: Spelling, definition: Definition | null): Definition | null {
    const previous = this.lookup(name);
    // The table lets go of an old main file's definitions, but a caller may have kept one.
    if (definition !== null) this.definitions[definition.id] = definition;
    this.slots[name] = definition?.id ?? 0;
    this.written.push(name);
    return previous;
  }

  /** Whether each of the first `length / 2` pairs of name and id holds. */
  holds(pairs: Int32Array, length: number): boolean {
    const { slots } = this;
    for (let i = 0; i < length; i += 2) if (slots[pairs[i]] !== pairs[i + 1]) return false;
    return true;
  }

  /** Writes pairs of name and id. */
  apply(pairs: Int32Array): void {
    const { slots } = this;
    for (let i = 0; i < pairs.length; i += 2) slots[pairs[i]] = pairs[i + 1];
    this.applied.push(pairs);
  }

  /** Every macro in force, in no particular order. */
  current(): Definition[] {
    const ids = new Set<number>();
    for (const name of this.written.view()) ids.add(this.slots[name]);
    for (const pairs of this.applied) for (let i = 0; i < pairs.length; i += 2) ids.add(this.slots[pairs[i]]);
    return [...ids].flatMap((id) => this.definitions[id] ?? []);
  }

  clear(): void {
    const { slots, written } = this;
    for (let i = 0; i < written.length; i++) slots[written.items[i]] = 0;
    for (const pairs of this.applied) for (let i = 0; i < pairs.length; i += 2) slots[pairs[i]] = 0;
    written.clear();
    this.applied = [];
    this.segmentLog.stop();
  }
}
