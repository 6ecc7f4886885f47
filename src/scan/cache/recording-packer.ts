// Turns the run of a segment into a packed recording, and a packed recording that holds into a run's outcome.

import type { IntList } from '../../base/int-list.js';
import {
  type Definition,
  type LexedFile,
  ONCE_MARK,
  type Preprocessor,
  queryOf,
  spellingOf,
  type Workspace,
} from '../../preprocessor/index.js';
import { SegmentField } from '../../store/index.js';
import type { Interner } from '../record/interner.js';
import type { SegmentEffects, Variant } from '../replay/recording.js';
import type { CachedHeader } from './cached-header.js';
import { ELSEWHERE, NO_KEY, type PackedRecording, UNDEFINED } from './packed-recordings.js';

/** What a segment would do if it ran now. */
export interface Foreseen {
  /** Pairs, of which the first of each is a name that it would look up. */
  readonly reads: Int32Array;
  /** Pairs of name and definition id. */
  readonly writes: Int32Array;
  readonly effects: SegmentEffects;
}

export class RecordingPacker {
  private readonly onceMark: Definition;

  /** @param isCached whether a header's definitions may be kept */
  constructor(
    private readonly workspace: Workspace,
    private readonly interner: Interner,
    private readonly isCached: (file: LexedFile) => boolean,
  ) {
    this.onceMark = workspace.definitions.builtin(ONCE_MARK);
  }

  /** Adds the segment that has just run, unless something in it cannot be kept. */
  pack(
    header: CachedHeader,
    segment: number,
    mode: number,
    { writes, counterSteps, effects }: Variant,
  ): void {
    const { file, addedNames: names } = header;
    const { stop } = effects;
    const observations = (effects.observations ?? []).flatMap(({ query: { recipe }, answer }) =>
      recipe === undefined ? [] : [[recipe, answer] as const],
    );
    if (observations.length < (effects.observations?.length ?? 0)) return;
    if (counterSteps > 0 || stop?.embed !== undefined || this.hasDiagnostics(effects.segment)) return;

    const readStart = names.length;
    const reads = this.workspace.macros.segmentLog.reads.view();
    const writeStart = readStart + reads.length;
    if (!this.packReads(names, reads) || !this.packWrites(names, writes, file, reads)) {
      names.length = readStart;
      return;
    }
    header.added.push({
      segment,
      mode,
      readStart,
      writeStart,
      end: names.length,
      observations,
      facts: effects.segment,
      stop: stop && [spellingOf(file.token(stop.directive.start)), stop.name.text, stop.name.angled],
    });
  }

  /** Null if the unit is not as the recording found it. */
  unpack(
    unit: Preprocessor,
    file: LexedFile,
    names: Int32Array,
    recording: PackedRecording,
  ): Foreseen | null {
    const { readStart, writeStart, end, stop } = recording;
    if (!this.readsHold(names, readStart, writeStart)) return null;
    const observations = recording.observations.map(([recipe, answer]) => ({
      query: queryOf(recipe),
      answer,
    }));
    if (observations.some(({ query, answer }) => unit.controls.ask(query) !== answer)) return null;
    const reads = names.subarray(readStart, writeStart);
    const writes = new Int32Array(((end - writeStart) / 3) * 2);
    for (let from = writeStart, to = 0; from < end; from += 3, to += 2) {
      writes[to] = names[from];
      writes[to + 1] = this.written(file, names[from + 1], names[from + 2], reads);
    }
    const effects = {
      observations: observations.length > 0 ? observations : null,
      isLocal: false,
      endsAsSystem: true,
      segment: recording.facts,
      stop: stop && {
        directive: file.directives[stop[0]],
        name: this.workspace.headers.name(stop[1], stop[2]),
      },
    };
    return { reads, writes, effects };
  }

  private hasDiagnostics(segment: number): boolean {
    return segment !== 0 && this.interner.facts.tuples.segment.field(segment, SegmentField.Diagnostics) !== 0;
  }

  private packReads(names: IntList, reads: Int32Array): boolean {
    for (let at = 0; at < reads.length; at += 2) {
      const key = reads[at + 1] === 0 ? UNDEFINED : this.keptKeyOf(reads[at + 1]);
      if (key === NO_KEY) return false;
      names.push(reads[at]);
      names.push(key);
    }
    return true;
  }

  private packWrites(names: IntList, writes: Int32Array, file: LexedFile, reads: Int32Array): boolean {
    for (let at = 0; at < writes.length; at += 2) {
      const id = writes[at + 1];
      const text = this.workspace.macros.definitions[id]?.text ?? null;
      const key = id === 0 ? UNDEFINED : this.keptKeyOf(id);
      const isOwn = text?.file === file;
      if (key === NO_KEY || (key > 0 && !isOwn && !reads.some((read, i) => i % 2 === 1 && read === id)))
        return false;
      names.push(writes[at]);
      names.push(key);
      names.push(isOwn ? spellingOf(file.token(text.directive.start)) : ELSEWHERE);
    }
    return true;
  }

  private keptKeyOf(id: number): number {
    const definition = this.workspace.macros.definitions[id] as Definition;
    if (definition.origin === 'source' && !this.isCached(definition.text?.file as LexedFile)) return NO_KEY;
    // The name that it marks differs from one thread to the next.
    return definition === this.onceMark ? NO_KEY : this.keyOf(id);
  }

  private keyOf(id: number): number {
    const definition = this.workspace.macros.definitions[id] as Definition;
    if (definition.text === null) return -definition.name;
    return definition.isInSystemHeader || definition.origin === 'builtin'
      ? this.interner.definition(definition)
      : NO_KEY;
  }

  private readsHold(names: Int32Array, start: number, end: number): boolean {
    const { slots } = this.workspace.macros;
    for (let at = start; at < end; at += 2) {
      const id = slots[names[at]];
      if (names[at + 1] !== (id === 0 ? UNDEFINED : this.keyOf(id))) return false;
    }
    return true;
  }

  /** The id of the definition that a write leaves. */
  private written(file: LexedFile, key: number, index: number, reads: Int32Array): number {
    const { definitions, macros, spellings } = this.workspace;
    if (key === UNDEFINED) return 0;
    if (key < 0) return definitions.builtin(spellings.text(-key)).id;
    // `push_macro` and `pop_macro` move a definition from one name to another.
    if (index === ELSEWHERE)
      return macros.slots[reads[reads.findIndex((read, i) => i % 2 === 1 && read === key) - 1]];
    const directive = file.directives[index];
    const name = spellings.nameOf(file.token(directive.start + 2));
    const definition = definitions.of(file, directive, name, true).definition as Definition;
    this.interner.knowDefinition(definition, key);
    return definition.id;
  }
}
