import { Stage } from "../terms";

/** Whatever can fall due: a job or an alarm. It is in at most one calendar, at most once. */
export class Timer {
  stage: Stage = Stage.Unused;
  heapPlace: i32 = 0;
}

const NEAR: usize = 24;
/** Bytes of one event: its time, then its timer. */
const ROW: usize = 16;

function timeAt(row: usize): f64 {
  return load<f64>(row);
}

function timerAt(row: usize): Timer {
  return load<Timer>(row, 8);
}

function put(row: usize, time: f64, timer: Timer): void {
  store<f64>(row, time);
  store<Timer>(row, timer, 8);
}

/**
 * Pending events in order of time. The next few stand in a sorted array, which beats a heap at that size;
 * all later ones are in a binary heap.
 */
export class Calendar {
  /** Latest first. The row at `base` holds the time of the heap's first event, which ends every search. */
  private readonly base: usize = heap.alloc((NEAR + 2) * ROW);
  private top: usize = 0;
  private readonly farTimes: f64[] = [];
  private readonly farTimers: Timer[] = [];

  constructor() {
    this.top = this.base;
    store<f64>(this.base, Infinity);
  }

  /** Infinity when nothing is pending. */
  get nextTime(): f64 {
    return timeAt(this.top);
  }

  add(timer: Timer, time: f64): void {
    if (time >= timeAt(this.base)) {
      this.addFar(timer, time);
      return;
    }
    let row = this.top;
    this.top = row + ROW;
    for (; timeAt(row) <= time; row -= ROW) put(row + ROW, timeAt(row), timerAt(row));
    put(row + ROW, time, timer);
    if (this.top - this.base > NEAR * ROW) this.spill();
  }

  /** Removes the first event and returns it. */
  take(): Timer {
    const row = this.top;
    if (row === this.base) return this.removeFar(0);
    this.top = row - ROW;
    return timerAt(row);
  }

  /** `timer` must be pending. */
  cancel(timer: Timer): void {
    let row = this.top;
    while (row > this.base && timerAt(row) !== timer) row -= ROW;
    if (row === this.base) {
      this.removeFar(timer.heapPlace);
      return;
    }
    for (; row < this.top; row += ROW) put(row, timeAt(row + ROW), timerAt(row + ROW));
    this.top -= ROW;
  }

  private spill(): void {
    const first = this.base + ROW;
    const moved = (NEAR >> 1) * ROW;
    for (let row = first; row < first + moved; row += ROW) this.addFar(timerAt(row), timeAt(row));
    this.top -= moved;
    memory.copy(first, first + moved, this.top - this.base);
  }

  private addFar(timer: Timer, time: f64): void {
    this.farTimes.push(time);
    this.settle(timer, time, this.farTimers.push(timer) - 1);
  }

  private removeFar(place: i32): Timer {
    const removed = this.farTimers[place];
    const moved = this.farTimers.pop();
    const time = this.farTimes.pop();
    if (place < this.farTimers.length) this.settle(moved, time, place);
    else if (place === 0) store<f64>(this.base, Infinity);
    return removed;
  }

  /** Puts an event into the heap, moving up or down from the hole at `from`. */
  private settle(timer: Timer, time: f64, from: i32): void {
    const times = this.farTimes;
    const timers = this.farTimers;
    let hole = from;
    while (true) {
      let other = (hole - 1) >> 1;
      if (hole === 0 || times[other] <= time) {
        other = 2 * hole + 1;
        if (other + 1 < times.length) other += i32(times[other + 1] < times[other]);
        if (other >= times.length || times[other] >= time) break;
      }
      times[hole] = times[other];
      timers[hole] = timers[other];
      timers[hole].heapPlace = hole;
      hole = other;
    }
    times[hole] = time;
    timers[hole] = timer;
    timer.heapPlace = hole;
    store<f64>(this.base, times[0]);
  }
}
