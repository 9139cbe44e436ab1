import { KERNEL_BASE64, type KernelExports } from "./kernel.generated";
import { type Happening, JobField, type RouteKind, type Stage } from "./terms";

/** Where a part lies in the kernel's memory; 0 for none. */
export type Address = number;

export type Listener = (happening: Happening, job: Address) => void;

/** A job at one moment. Elements are rows of the Network, or -1. */
export interface JobView {
  readonly address: Address;
  readonly stage: Stage;
  readonly entry: number;
  readonly task: number;
  readonly replica: number;
  readonly station: Address;
  readonly activity: number;
  /** The call that it came by; for an abort path, the decision. */
  readonly route: number;
  readonly routeKind: RouteKind;
  /** The decision over that call. */
  readonly guard: number;
  readonly caller: Address;
  /** For a branch: its request, and the job that forked it. */
  readonly root: Address;
  readonly parent: Address;
  /** The request that has taken it over at a join across entries. */
  readonly holder: Address;
  readonly hasReplied: boolean;
  readonly holdsThread: boolean;
  /** For one that sleeps: whether it stems from traffic that nothing bounds. */
  readonly isUnbounded: boolean;
  /** Whether its activity began at this instant. */
  readonly beganNow: boolean;
  /** The guarded call that it is making. */
  readonly attempt?: {
    readonly decision: number;
    readonly task: number;
    readonly request: Address;
    readonly hasTimeout: boolean;
    readonly retries: number;
  };
}

let compiled: WebAssembly.Module | undefined;

/** One instance of the kernel. Its memory holds any number of replications, and is freed with it. */
export class Kernel {
  readonly api: KernelExports;

  /** With a `listener`, machines can be traced. */
  constructor(readonly listener?: Listener) {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (byte) => byte.charCodeAt(0)));
    const imports = { machine: { tell: listener ?? ((): void => {}) } };
    this.api = new WebAssembly.Instance(compiled, imports).exports as unknown as KernelExports;
  }

  /** A view that holds only until the kernel next allocates. */
  cells(address: Address, count: number): Float64Array {
    return new Float64Array(this.api.memory.buffer, address, count);
  }

  view(machine: Address, address: Address): JobView {
    const row = new Int32Array(this.api.memory.buffer, this.api.describe(machine, address), JobField.Size);
    const attempt = row[JobField.AttemptGuard] >= 0 && {
      decision: row[JobField.AttemptGuard],
      task: row[JobField.AttemptTask],
      request: row[JobField.AttemptRequest],
      hasTimeout: row[JobField.HasTimeout] === 1,
      retries: row[JobField.Retries],
    };
    return {
      address,
      stage: row[JobField.Stage],
      entry: row[JobField.Entry],
      task: row[JobField.Task],
      replica: row[JobField.Replica],
      station: row[JobField.Station],
      activity: row[JobField.Activity],
      route: row[JobField.Route],
      routeKind: row[JobField.RouteKind],
      guard: row[JobField.Guard],
      caller: row[JobField.Caller],
      root: row[JobField.Root],
      parent: row[JobField.Parent],
      holder: row[JobField.Holder],
      hasReplied: row[JobField.HasReplied] === 1,
      holdsThread: row[JobField.HoldsThread] === 1,
      isUnbounded: row[JobField.IsUnbounded] === 1,
      beganNow: row[JobField.BeganNow] === 1,
      attempt: attempt || undefined,
    };
  }

  /** All that are in use. */
  jobs(machine: Address): JobView[] {
    const views: JobView[] = [];
    for (let place = 0, count = this.api.jobCount(machine); place < count; place++) {
      const job = this.api.jobAt(machine, place);
      if (job !== 0) views.push(this.view(machine, job));
    }
    return views;
  }
}
