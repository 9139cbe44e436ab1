import type { Processor, Task } from "../model/model";

const QUEUEING: ReadonlySet<string> = new Set(["fcfs", "hol", "pri", "ps", "rand"]);

/**
 * With unlimited threads or cores nothing queues, whatever the discipline. Every format has a word for that,
 * `inf` scheduling, while the schema has none for an unlimited multiplicity.
 */
export function withInfScheduling<Server extends Processor | Task>(server: Server): Server {
  if (server.multiplicity !== Infinity || !(server.scheduling === "inf" || QUEUEING.has(server.scheduling)))
    return server;
  const { multiplicity: _, ...rest } = server;
  return { ...rest, scheduling: "inf" } as Server;
}
