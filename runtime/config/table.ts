import type { Setting } from "./settings.js";

/** Settings by key: those of one component, or the shared defaults. Keys are given in lower case. */
export class SettingTable {
  /** Without those of the table below. */
  readonly own: Map<string, Setting> = new Map();
  /** The same, by each way in which their keys are spelled. The latest of each key comes last. */
  readonly spellings: Map<string, [key: string, setting: Setting]> = new Map();
  readonly #below: SettingTable | undefined;
  /** What `subKeysOf` has found, so that the table is not searched again for each component. */
  #subKeys: Map<string, Map<string, Setting>> | undefined;

  constructor(below?: SettingTable) {
    this.#below = below;
  }

  set(key: string, setting: Setting): void {
    this.own.set(key, setting);
    this.spellings.delete(setting.key);
    this.spellings.set(setting.key, [key, setting]);
    this.#subKeys = undefined;
  }

  get(key: string): Setting | undefined {
    return this.own.get(key) ?? this.#below?.get(key);
  }

  isEmpty(): boolean {
    return !this.own.size && (this.#below?.isEmpty() ?? true);
  }

  /** The settings below a key, by the rest of their key as it was written: `Alpha` for `quota.limits.Alpha`. Its case counts. */
  subKeysOf(key: string): ReadonlyMap<string, Setting> {
    this.#subKeys ??= new Map();
    let found = this.#subKeys.get(key);
    if (found) return found;
    found = new Map(this.#below?.subKeysOf(key));
    for (const [candidate, setting] of this.spellings.values()) {
      if (!candidate.startsWith(`${key}.`)) continue;
      const segments = candidate.split(".").length - key.split(".").length;
      found.set(setting.key.split(".").slice(-segments).join("."), setting);
    }
    this.#subKeys.set(key, found);
    return found;
  }
}
