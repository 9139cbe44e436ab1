const NEAR = 24;

/**
 * Pending events in order of time, each a small whole number that is pending at most once.
 * The next few stand in a sorted array, which beats a heap at that size; all later ones are in a binary heap.
 */
export class Calendar {
  /** Latest first, from index 1. Index 0 holds the time of the heap's first event, which ends every search. */
  private readonly times = new Float64Array(NEAR + 2).fill(Infinity);
  private readonly ids = new Int32Array(NEAR + 2);
  private near = 0;
  private readonly farTimes: number[] = [];
  private readonly farIds: number[] = [];
  private farPlaces = new Int32Array(0);
  private staged = 0.5;

  /** Infinity when nothing is pending. */
  get nextTime(): number {
    return this.times[this.near];
  }

  add(id: number, time: number): void {
    // A fraction that is passed to a function which is not inlined gets allocated; a field does not.
    this.staged = time;
    this.insert(id);
  }

  /** Removes the first event and returns it. */
  take(): number {
    return this.near === 0 ? this.removeFar(0) : this.ids[this.near--];
  }

  /** `id` must be pending. */
  cancel(id: number): void {
    const { times, ids } = this;
    let place = this.near;
    while (place > 0 && ids[place] !== id) place--;
    if (place === 0) {
      this.removeFar(this.farPlaces[id]);
      return;
    }
    for (const last = this.near--; place < last; place++) {
      times[place] = times[place + 1];
      ids[place] = ids[place + 1];
    }
  }

  private insert(id: number): void {
    const { times, ids, staged: time } = this;
    if (time >= times[0]) {
      this.addFar(id);
      return;
    }
    let place = this.near++;
    for (let other = times[place]; other <= time; other = times[--place]) {
      times[place + 1] = other;
      ids[place + 1] = ids[place];
    }
    times[place + 1] = time;
    ids[place + 1] = id;
    if (this.near > NEAR) this.spill();
  }

  private spill(): void {
    const { times, ids } = this;
    const moved = NEAR >> 1;
    for (let place = 1; place <= moved; place++) {
      this.staged = times[place];
      this.addFar(ids[place]);
    }
    times.copyWithin(1, moved + 1);
    ids.copyWithin(1, moved + 1);
    this.near -= moved;
  }

  private addFar(id: number): void {
    if (id >= this.farPlaces.length) {
      const grown = new Int32Array(2 * id + 64);
      grown.set(this.farPlaces);
      this.farPlaces = grown;
    }
    this.farTimes.push(this.staged);
    this.settle(id, this.farIds.push(id) - 1);
  }

  private removeFar(place: number): number {
    const { farTimes, farIds } = this;
    const removed = farIds[place];
    const last = farIds.length - 1;
    const moved = farIds[last];
    this.staged = farTimes[last];
    farTimes.pop();
    farIds.pop();
    if (place < last) this.settle(moved, place);
    else if (last === 0) this.times[0] = Infinity;
    return removed;
  }

  /** Puts the staged time into the heap, moving up or down from the hole at `from`. */
  private settle(id: number, from: number): void {
    const { farTimes, farIds, farPlaces, staged: time } = this;
    let hole = from;
    for (;;) {
      let other = (hole - 1) >> 1;
      if (hole === 0 || farTimes[other] <= time) {
        other = 2 * hole + 1;
        if (other + 1 < farIds.length && farTimes[other + 1] < farTimes[other]) other++;
        if (other >= farIds.length || farTimes[other] >= time) break;
      }
      farTimes[hole] = farTimes[other];
      farIds[hole] = farIds[other];
      farPlaces[farIds[hole]] = hole;
      hole = other;
    }
    farTimes[hole] = time;
    farIds[hole] = id;
    farPlaces[id] = hole;
    this.times[0] = farTimes[0];
  }
}
