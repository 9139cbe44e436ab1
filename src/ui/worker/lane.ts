import { proxy, type Remote, wrap } from "comlink";

/**
 * Makes a listener that a worker can call. Such calls come by a channel of their own, so they can arrive after the job
 * has been answered, overtaken or cancelled. Those are dropped.
 */
type Relay = <Message>(listener: (message: Message) => void) => (message: Message) => void;

export type Job<Api, Answer> = (api: Remote<Api>, relay: Relay) => Promise<Answer>;

/** Work that is overtaken may run this much longer, since a quick job ends sooner than a new worker starts. */
const GRACE_MS = 300;

class WorkerCrash extends Error {}

interface Running<Api> {
  readonly api: Remote<Api>;
  readonly worker: Worker;
  /** Rejects every job that has not ended. */
  readonly waiting: Set<(reason: Error) => void>;
}

/** One Comlink worker, started on first use and started again after it has crashed or been stopped. */
export class Lane<Api> {
  private running?: Running<Api>;
  private turn = 0;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly spawn: () => Worker) {}

  /** Runs a job to its end. If the worker crashes under it, tries once more on a new one. */
  run<Answer>(job: Job<Api, Answer>): Promise<Answer> {
    return this.retrying(job, () => true);
  }

  /** Runs a job in place of all earlier ones. Gives `undefined` if it is itself overtaken or cancelled. */
  async latest<Answer>(job: Job<Api, Answer>): Promise<Answer | undefined> {
    const turn = ++this.turn;
    const overtaken = this.last;
    const timer = setTimeout(() => this.last === overtaken && this.stop(new Error("Overtaken")), GRACE_MS);
    await overtaken;
    clearTimeout(timer);
    if (turn !== this.turn) return undefined;
    const work = this.retrying(job, () => turn === this.turn);
    this.last = work.catch(() => undefined);
    await this.last;
    return turn === this.turn ? work : undefined;
  }

  get isBusy(): boolean {
    return Boolean(this.running?.waiting.size);
  }

  /** Ends all work at once, and frees the worker. */
  cancel(): void {
    this.turn++;
    this.stop(new Error("Cancelled"));
  }

  private async retrying<Answer>(job: Job<Api, Answer>, isWanted: () => boolean): Promise<Answer> {
    try {
      return await this.attempt(job, isWanted);
    } catch (error) {
      if (!(error instanceof WorkerCrash)) throw error;
      return this.attempt(job, isWanted);
    }
  }

  private attempt<Answer>(job: Job<Api, Answer>, isWanted: () => boolean): Promise<Answer> {
    this.running ??= this.start();
    const { api, waiting } = this.running;
    return new Promise((resolve, reject) => {
      waiting.add(reject);
      job(api, (listener) => proxy((message) => void (waiting.has(reject) && isWanted() && listener(message))))
        .finally(() => waiting.delete(reject))
        .then(resolve, reject);
    });
  }

  private start(): Running<Api> {
    const worker = this.spawn();
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      if (this.running?.worker === worker)
        this.stop(new WorkerCrash(event.message || "The worker could not be loaded."));
    });
    return { worker, api: wrap<Api>(worker), waiting: new Set() };
  }

  private stop(reason: Error): void {
    this.running?.worker.terminate();
    for (const reject of this.running?.waiting ?? []) reject(reason);
    this.running?.waiting.clear();
    this.running = undefined;
  }
}
