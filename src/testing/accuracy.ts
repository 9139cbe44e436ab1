import type { Figure, Results } from "../model/results";

/** How far results are from a reference, in the three measures that the accuracy tables use. */

export const MEASURES = ["throughput", "service", "wait"] as const;
export type Errors = Record<(typeof MEASURES)[number], number>;

/** By `throughput ENTRY`, `service ENTRY` or `wait CALLER ENTRY`: a value, and the half-width of its interval. */
export type Scored = Readonly<Record<string, readonly [value: number, interval?: number]>>;

export function scoredFigures({ entries, calls }: Results): Scored {
  const pair = ({ value, interval }: Figure): Scored[string] => [value, interval];
  const figures: Record<string, Scored[string]> = {};
  for (const { name, throughput, serviceTime } of entries) {
    figures[`throughput ${name}`] = pair(throughput);
    figures[`service ${name}`] = pair(serviceTime);
  }
  for (const { call, wait } of calls) {
    if (call.kind !== "call" || call.call !== "sync") continue;
    const { from, to } = call;
    figures[`wait ${from.kind === "phase" ? `${from.entry}:${from.phase}` : `${from.task}/${from.name}`} ${to}`] =
      pair(wait);
  }
  return figures;
}

function average(values: readonly number[]): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.reduce((sum, value) => sum + value, 0) / known.length;
}

function byMeasure(of: (measure: keyof Errors) => number): Errors {
  return { throughput: of("throughput"), service: of("service"), wait: of("wait") };
}

/**
 * Mean errors in percent, each at most 100, which a missing figure counts. A wait is measured against wait plus
 * service. A reference that is itself uncertain by more than 5% is left out.
 */
export function errorsOf(reference: Scored, figures: Scored = {}): Errors {
  return byMeasure((measure) =>
    average(
      Object.entries(reference).flatMap(([key, [truth, interval = 0]]) => {
        const [kind, ...names] = key.split(" ");
        const scale = kind === "wait" ? truth + (reference[`service ${names.at(-1)}`]?.[0] ?? 0) : truth;
        if (kind !== measure || !(scale > 0 && interval <= 0.05 * scale)) return [];
        const error = (100 * Math.abs(figures[key]?.[0] - truth)) / scale;
        return [Number.isNaN(error) ? 100 : Math.min(error, 100)];
      }),
    ),
  );
}

export function meanErrors(models: readonly Errors[]): Errors {
  return byMeasure((measure) => average(models.map((errors) => errors[measure])));
}
