import { grown, IntList } from '../../base/int-list.js';
import type { Spelling } from '../token.js';

/** The names that have been looked up since `start`. */
export class ReadLog {
  isOpen = false;
  /** Pairs of a name and the id of the definition that it had the first time. */
  readonly reads = new IntList();
  /** By name, the number of the last start after which it was read. */
  private lastStart = new Int32Array(0);
  private starts = 0;

  start(): void {
    this.isOpen = true;
    this.starts++;
    this.reads.clear();
  }

  stop(): void {
    this.isOpen = false;
  }

  note(name: Spelling, id: number): void {
    if (this.lastStart[name] === this.starts) return;
    this.lastStart[name] = this.starts;
    this.reads.push(name);
    this.reads.push(id);
  }

  makeRoom(names: number): void {
    this.lastStart = grown(this.lastStart, names);
  }
}
