export interface Scale {
  readonly domain: [number, number];
  readonly ticks: number[];
}

const tidy = (value: number): number => Number(value.toPrecision(12));

/** The nearest of 1, 2 and 5 times a power of ten that is not below `size`. */
export function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return tidy(power * ([1, 2, 5].find((factor) => size <= factor * power * (1 + 1e-9)) ?? 10));
}

function linearScale(least: number, most: number, count: number, fromZero: boolean): Scale {
  const isFlat = most - least <= 1e-7 * Math.max(Math.abs(least), Math.abs(most));
  const margin = isFlat ? Math.abs(most) / 10 || 1 : 0;
  // An axis that nearly reaches zero starts there, so that heights compare truly.
  const low = least >= 0 && (least < most / 3 || fromZero || least === 0) ? 0 : least - margin;
  const step = roundStep((most + margin - low) / count);
  const first = Math.floor(low / step + 1e-9);
  const last = Math.ceil((most + margin) / step - 1e-9);
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => tidy((first + index) * step));
  return { domain: [ticks[0], ticks[ticks.length - 1]], ticks };
}

function logScale(least: number, most: number, count: number): Scale {
  const first = Math.floor(Math.log10(least) + 1e-9);
  const last = Math.max(first + 1, Math.ceil(Math.log10(most) - 1e-9));
  const stride = Math.ceil((last - first) / count);
  const factors = 3 * (last - first) <= count + 2 ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  for (let power = first; power < last + stride; power += stride)
    ticks.push(...factors.map((factor) => tidy(factor * 10 ** power)));
  const from = Math.max(
    0,
    ticks.findLastIndex((tick) => tick <= least),
  );
  const to = ticks.findIndex((tick) => tick >= most);
  const shown = ticks.slice(from, Math.max(to, from + 1) + 1);
  return { domain: [shown[0], shown[shown.length - 1]], ticks: shown };
}

/** An axis with about `count` round ticks that holds these values, which on a log axis are all above 0. */
export function scaleFor(
  values: Iterable<number>,
  options: { count: number; log?: boolean; fromZero?: boolean },
): Scale {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (least > most) [least, most] = [1, 1];
  const { count, log, fromZero = false } = options;
  return log ? logScale(least, most, count) : linearScale(least, fromZero ? Math.max(most, 0) : most, count, fromZero);
}

/** At most about `budget` points that draw the same curve: the ends, and the lowest and highest of each stretch. */
export function thinned<Point extends { y: number }>(points: readonly Point[], budget: number): readonly Point[] {
  if (points.length <= budget) return points;
  const size = Math.ceil((2 * points.length) / budget);
  const kept = [0];
  for (let start = 1; start < points.length - 1; start += size) {
    let [lowest, highest] = [start, start];
    for (let index = start; index < Math.min(start + size, points.length - 1); index++) {
      if (points[index].y < points[lowest].y) lowest = index;
      if (points[index].y > points[highest].y) highest = index;
    }
    kept.push(Math.min(lowest, highest), ...(lowest === highest ? [] : [Math.max(lowest, highest)]));
  }
  return [...kept, points.length - 1].map((index) => points[index]);
}
