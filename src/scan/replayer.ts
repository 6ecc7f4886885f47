// Replays a segment when all that it read last time still holds. This must be invisible: whatever a
// segment can observe is a read, an observation or part of the mode, or else keeps it from being kept.

import { IntList } from '../base/int-list.js';
import { getOrAdd } from '../base/maps.js';
import type {
  Definition,
  Diagnostic,
  Frame,
  HeaderRequest,
  Preprocessor,
  Question,
  Spelling,
  Workspace,
} from '../preprocessor/index.js';
import { AbsentNames } from './absent-names.js';
import type { Interner } from './interner.js';
import { Recorder } from './recorder.js';
import { type Observation, Place, Variant } from './variant.js';

const VARIANTS_PER_PLACE = 8;

/** A segment that is running, and may be kept. */
interface Run {
  readonly index: number;
  readonly place: Place;
  readonly mode: number;
  readonly counter: number;
  readonly errors: number;
  readonly observations: Observation[];
  counterMatters: boolean;
  marksOnce: boolean;
}

export class Replayer extends Recorder {
  replayed = 0;
  /** By segment number. */
  readonly places: (Place | null)[] = [];
  private readonly absent: AbsentNames;
  private run: Run | null = null;
  private readonly modes = new Map<string, number>();
  private unitMode = 0;
  private poisonKey = '';
  private readonly reads = new IntList();
  private readonly writes = new IntList();
  private readonly neverDefined = new IntList();

  constructor(workspace: Workspace, interner: Interner) {
    super(workspace, interner);
    this.absent = new AbsentNames(workspace.spellings, this.places);
  }

  override begin(unit: Preprocessor): void {
    super.begin(unit);
    this.run = null;
    this.updateMode();
  }

  override beginSegment(frame: Frame): HeaderRequest | null | undefined {
    super.beginSegment(frame);
    const { unit } = this;
    if (frame.file.isMain || frame.relabelling !== null || unit.expander.collecting) return undefined;
    if (unit.reader.poisonKey !== this.poisonKey) this.updateMode();
    const mode = this.unitMode * 2 + Number(frame.isSystem);
    const index = frame.file.firstSegment + frame.segment;
    const place = this.placeAt(index, frame);
    const variant = this.find(place, mode);
    if (variant !== null) return this.replay(variant, frame);

    place.misses++;
    const { counter } = unit;
    this.run = {
      index,
      place,
      mode,
      counter,
      errors: this.errors,
      observations: [],
      counterMatters: false,
      marksOnce: false,
    };
    this.workspace.macros.startTrace();
    return undefined;
  }

  override endSegment(stop: HeaderRequest | null): void {
    const { run } = this;
    const segment = this.seal();
    this.run = null;
    this.workspace.macros.stopTrace();
    if (run !== null && !this.unit.expander.collecting) this.keep(run, segment, stop);
  }

  override defined(definition: Definition): void {
    super.defined(definition);
    this.absent.noteDefined(definition.name);
  }

  override diagnostic(diagnostic: Diagnostic): void {
    super.diagnostic(diagnostic);
    // Its message may quote a token.
    this.counterMatters();
  }

  override observed(question: Question, answer: string | number): void {
    const observations = this.run?.observations;
    if (observations?.every((earlier) => earlier.question !== question))
      observations.push({ question, answer });
  }

  override unrepeatable(): void {
    this.run = null;
  }

  override markedOnce(): void {
    if (this.run !== null) this.run.marksOnce = true;
  }

  override counterMatters(): void {
    if (this.run !== null) this.run.counterMatters = true;
  }

  override counterNamed(name: Spelling): void {
    if (this.run !== null && !this.absent.watchStem(this.run.place, name)) this.counterMatters();
  }

  private updateMode(): void {
    this.poisonKey = this.unit.reader.poisonKey;
    this.unitMode = getOrAdd(
      this.modes,
      `${this.unit.warnings.key} ${this.poisonKey}`,
      () => this.modes.size,
    );
  }

  private placeAt(index: number, frame: Frame): Place {
    while (this.places.length <= index) this.places.push(null);
    this.places[index] ??= new Place(frame.file.source.path, frame.file.lineOf(frame.position));
    return this.places[index];
  }

  /** A variant that holds, which is moved to the front. */
  private find(place: Place, mode: number): Variant | null {
    let before: Variant | null = null;
    for (let variant = place.first; variant !== null; variant = variant.next) {
      if (variant.mode === mode && this.holds(variant)) {
        if (before !== null) {
          before.next = variant.next;
          variant.next = place.first;
          place.first = variant;
        }
        return variant;
      }
      before = variant;
    }
    return null;
  }

  private holds({ reads, readLength, counter, observations }: Variant): boolean {
    if (counter >= 0 && counter !== this.unit.counter) return false;
    if (!this.workspace.macros.holds(reads, readLength)) return false;
    return (
      observations === null || observations.every(({ question, answer }) => question(this.unit) === answer)
    );
  }

  private replay({ effects }: Variant, frame: Frame): HeaderRequest | null {
    this.replayed++;
    if (effects.writes !== null) this.workspace.macros.apply(effects.writes);
    if (effects.marksOnce) this.unit.includer.markOnce(frame.file.source);
    if (effects.segment !== 0) this.segments.push(effects.segment);
    this.unit.counter += effects.counterSteps;
    this.errors += effects.errors;
    frame.isSystem = effects.endsAsSystem;
    return effects.stop;
  }

  private keep(run: Run, segment: number, stop: HeaderRequest | null): void {
    if (!this.sortReads()) return;
    const { unit } = this;
    const { place } = run;
    const counterSteps = unit.counter - run.counter;
    const variant = new Variant(
      run.mode,
      this.reads.copy(),
      run.observations.length > 0 ? run.observations : null,
      counterSteps > 0 && run.counterMatters ? run.counter : -1,
      {
        writes: this.writes.length > 0 ? this.writes.copy() : null,
        counterSteps,
        marksOnce: run.marksOnce,
        endsAsSystem: unit.reader.frame.isSystem,
        errors: this.errors - run.errors,
        segment,
        stop,
      },
    );
    this.absent.watch(run.index, place, this.neverDefined);
    variant.next = place.first;
    place.first = variant;
    let last: Variant | null = variant;
    for (let kept = 1; kept < VARIANTS_PER_PLACE && last !== null; kept++) last = last.next;
    if (last !== null) last.next = null;
  }

  /** Splits the trace into reads to check, names to watch and writes. False if no other unit could match it. */
  private sortReads(): boolean {
    const { reads, writes, neverDefined } = this;
    const { reads: trace, slots, definitions } = this.workspace.macros;
    reads.clear();
    writes.clear();
    neverDefined.clear();
    for (let i = 0; i < trace.length; i += 2) {
      const name = trace.items[i];
      const found = trace.items[i + 1];
      if (definitions[found]?.isInMainFile) return false;
      if (this.absent.wasEverDefined(name)) {
        reads.push(name);
        reads.push(found);
      } else neverDefined.push(name);
      if (slots[name] !== found) {
        writes.push(name);
        writes.push(slots[name]);
      }
    }
    return true;
  }
}
