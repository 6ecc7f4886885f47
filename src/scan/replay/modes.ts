import { getOrAdd } from '../../base/maps.js';
import type { FeatureOracle, Preprocessor, Workspace } from '../../preprocessor/index.js';

/** Numbers that stand for the options under which a recording was made. It is replayed under no other. */
export class Modes {
  private readonly ids = new Map<string | FeatureOracle, number>();
  private unit!: Preprocessor;
  private poisonKey = '';
  private marksKey = '';
  private onceInUse = false;
  private segmentMode = 0;
  private fileMode = 0;

  constructor(private readonly onceNames: Workspace['onceNames']) {}

  begin(unit: Preprocessor): void {
    this.unit = unit;
    this.update();
  }

  /**
   * Stands for `-pedantic`, `-Wtraditional`, the poisoned and marked names, and being a system header. The dialect is not
   * in it: a file is lexed once for each dialect, and each lexed file has histories of its own.
   */
  ofSegment(isSystem: boolean): number {
    if (this.isStale()) this.update();
    return this.segmentMode * 2 + Number(isSystem);
  }

  /** Between segments, it also counts whether any header has had a `#pragma once`. */
  ofInclude(isSystem: boolean): number {
    return this.ofSegment(isSystem) * 2 + Number(this.onceNames.inUse);
  }

  /** A whole file keeps no observations, so its mode also stands for what answers them, such as the compiler. */
  ofFile(isSystem: boolean): number {
    if (this.isStale() || this.onceNames.inUse !== this.onceInUse) this.update();
    return this.fileMode * 2 + Number(isSystem);
  }

  private isStale(): boolean {
    const { controls } = this.unit;
    return controls.poisonKey !== this.poisonKey || controls.marksKey !== this.marksKey;
  }

  private update(): void {
    const { options, controls } = this.unit;
    const { warnings, features } = controls;
    this.poisonKey = controls.poisonKey;
    this.marksKey = controls.marksKey;
    this.onceInUse = this.onceNames.inUse;
    this.segmentMode = this.id(
      `${warnings.pedantic} ${warnings.traditional} ${this.poisonKey} ${this.marksKey}`,
    );
    const configuration = [options.language, options.prefixMaps, options.predefinitions.characters];
    this.fileMode = this.id(
      JSON.stringify([
        this.segmentMode,
        this.id(warnings.key),
        this.onceInUse,
        this.id(features),
        configuration,
      ]),
    );
  }

  private id(key: string | FeatureOracle): number {
    return getOrAdd(this.ids, key, () => this.ids.size);
  }
}
