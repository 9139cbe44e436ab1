/** Small settings of this browser. They are conveniences, so blocked storage only means that they are forgotten. */

const keyOf = (name: string): string => `strata:1:${name}`;

export function readPreference<Setting>(name: string, otherwise: Setting): Setting {
  try {
    return JSON.parse(localStorage.getItem(keyOf(name)) ?? "null") ?? otherwise;
  } catch {
    return otherwise;
  }
}

export function writePreference(name: string, setting: unknown): void {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify(setting));
  } catch {
    // Forgotten at the next load.
  }
}
