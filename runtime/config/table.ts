import type { Setting } from "./settings.js";

/** A setting under its key in lower case, and the one that was set before it. */
interface Row {
  readonly key: string;
  readonly setting: Setting;
  readonly previous: Row | undefined;
}

/** Most components have a few settings, and a `Map` for those would take more memory than all the rest of the component. */
const MAX_UNINDEXED = 8;

/** Settings by key: those of one component, or the shared defaults. Keys are given in lower case. */
export class SettingTable {
  readonly #below: SettingTable | undefined;
  #latest: Row | undefined;
  #count: number = 0;
  #index: Map<string, Setting> | undefined;
  /** What `subKeysOf` has found, so that the table is not searched again for each component. */
  #subKeys: Map<string, Map<string, Setting>> | undefined;

  constructor(below?: SettingTable) {
    this.#below = below;
  }

  set(key: string, setting: Setting): void {
    this.#latest = { key, setting, previous: this.#latest };
    if (++this.#count > MAX_UNINDEXED) (this.#index ??= this.own()).set(key, setting);
    this.#subKeys = undefined;
  }

  get(key: string): Setting | undefined {
    if (this.#index) return this.#index.get(key) ?? this.#below?.get(key);
    for (let row = this.#latest; row; row = row.previous) if (row.key === key) return row.setting;
    return this.#below?.get(key);
  }

  isEmpty(): boolean {
    return !this.#latest && (this.#below?.isEmpty() ?? true);
  }

  /** Whether any of its own settings passes the test, those that are overridden included. */
  some(test: (setting: Setting) => boolean): boolean {
    for (let row = this.#latest; row; row = row.previous) if (test(row.setting)) return true;
    return false;
  }

  /** The settings that hold, without those of the table below. */
  own(): Map<string, Setting> {
    return new Map(this.#rows().map(({ key, setting }) => [key, setting]));
  }

  /** The latest of its own settings for each way in which a key is spelled, in the order set. */
  spellings(): [key: string, setting: Setting][] {
    const latest = new Map<string, [string, Setting]>();
    for (const { key, setting } of this.#rows()) {
      latest.delete(setting.key);
      latest.set(setting.key, [key, setting]);
    }
    return [...latest.values()];
  }

  /** The settings below a key, by the rest of their key as it was written: `Alpha` for `quota.limits.Alpha`. Its case counts. */
  subKeysOf(key: string): ReadonlyMap<string, Setting> {
    this.#subKeys ??= new Map();
    let found = this.#subKeys.get(key);
    if (found) return found;
    found = new Map(this.#below?.subKeysOf(key));
    for (const [candidate, setting] of this.spellings()) {
      if (!candidate.startsWith(`${key}.`)) continue;
      const segments = candidate.split(".").length - key.split(".").length;
      found.set(setting.key.split(".").slice(-segments).join("."), setting);
    }
    this.#subKeys.set(key, found);
    return found;
  }

  #rows(): Row[] {
    const rows: Row[] = [];
    for (let row = this.#latest; row; row = row.previous) rows.push(row);
    return rows.reverse();
  }
}
