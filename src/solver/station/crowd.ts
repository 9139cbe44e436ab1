/** What some work brings to the station: visits, time there, and that time weighted by the length of a service. */
export class Presence {
  visits = 0;
  time = 0;
  work = 0;

  clear(): void {
    this.visits = this.time = this.work = 0;
  }

  add(count: number, { visits, time, work }: Presence): void {
    this.visits += count * visits;
    this.time += count * time;
    this.work += count * work;
  }
}

/** A mean number of companions, with their work. */
export class Crowd {
  count = 0;
  work = 0;
  /** The sum of their service rates. */
  rate = 0;
  siblings = 0;
  most = 0;

  clear(): void {
    this.count = this.work = this.rate = this.siblings = this.most = 0;
  }

  add(share: number, { count, work, rate, siblings, most }: Crowd): void {
    this.count += share * count;
    this.work += share * work;
    this.rate += share * rate;
    this.siblings += share * siblings;
    this.most = Math.max(this.most, most);
  }

  /** Adds work that is at the station for its share of `duration`, with probability `chance`. */
  join(chance: number, { time, work }: Presence, duration: number): void {
    if (!(time > 0 && duration > 0)) return;
    this.include((chance * time) / duration, work / time);
  }

  /** Keeps the siblings, and this share of the rest. */
  thinTrails(share: number): void {
    if (!(this.count > 0)) return;
    this.scale((this.siblings + share * (this.count - this.siblings)) / this.count);
  }

  /** Keeps this share of the siblings, and the rest. */
  thinSiblings(share: number): void {
    if (!(this.count > 0)) return;
    this.scale(1 - ((1 - share) * this.siblings) / this.count);
    this.siblings *= share;
  }

  private scale(kept: number): void {
    this.count *= kept;
    this.work *= kept;
    this.rate *= kept;
  }

  include(count: number, service: number): void {
    this.count += count;
    this.work += count * service;
    this.rate += service > 0 ? count / service : 0;
  }
}
