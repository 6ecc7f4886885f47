import { IntList } from '../../base/int-list.js';
import type { Spelling, Spellings } from '../../preprocessor/index.js';
import { stemOf } from './stems.js';

/** The names that any header has looked up, macros or not. A source may define any other, and no header will notice. */
export class HeaderReads {
  /** By name, 1 once it is among them. */
  private readonly isRead = new IntList();
  private readonly stems = new IntList();
  private taken = 0;

  constructor(private readonly spellings: Spellings) {}

  add(name: Spelling): void {
    if (this.isRead.get(name) !== 0) return;
    this.isRead.set(name, 1);
    this.stems.push(stemOf(this.spellings, name));
  }

  /** The first of each pair is a name. */
  addPairs(pairs: Int32Array): void {
    for (let i = 0; i < pairs.length; i += 2) this.add(pairs[i]);
  }

  /** The stems of those that have come since the last call. */
  take(): Int32Array {
    const { stems, taken } = this;
    this.taken = stems.length;
    return stems.items.slice(taken, stems.length);
  }

  /** The next scan may replay what this one ran, so it must be told of all. */
  giveAgain(): void {
    this.taken = 0;
  }
}
