import { isReference, type Model } from "../model/model";
import { type EntryResult, type Figure, indexResults, type Results } from "../model/results";

/** An entry where requests come into the model: one of users, or one with open arrivals. */
export interface Source {
  readonly entry: string;
  /** The users' task, or else the entry. */
  readonly label: string;
  readonly throughput: Figure;
  readonly responseTime: Figure;
}

function responseOf(result: EntryResult, isUser: boolean): Figure {
  if (result.responseTime) return result.responseTime;
  // Results from other tools give only the parts.
  return isUser
    ? result.serviceTime
    : { value: (result.openWait?.value ?? 0) + (result.phases.at(0)?.serviceTime.value ?? 0) };
}

export function sourcesOf(model: Model, results: Results): Source[] {
  const index = indexResults(results);
  return model.tasks.flatMap((task) => {
    const isUser = isReference(task.scheduling);
    return task.entries.flatMap(({ name, arrivalRate }) => {
      const result = index.entry(name);
      if (!result || !(isUser || arrivalRate)) return [];
      const label = isUser && task.entries.length === 1 ? task.name : name;
      return [{ entry: name, label, throughput: result.throughput, responseTime: responseOf(result, isUser) }];
    });
  });
}

/** How the model serves all of its load together. */
export interface Performance {
  readonly throughput: number;
  /** The mean over all requests. */
  readonly responseTime: number;
  /** The mean chance that a decision succeeds; 1 without decisions. */
  readonly success: number;
}

export function performanceOf(model: Model, results: Results): Performance {
  const sources = sourcesOf(model, results).filter(({ throughput }) => throughput.value > 0);
  const throughput = sources.reduce((sum, source) => sum + source.throughput.value, 0);
  const inProgress = sources.reduce((sum, source) => sum + source.throughput.value * source.responseTime.value, 0);
  const successes = results.decisions.map(({ successProbability }) => successProbability.value);
  const success = successes.length === 0 ? 1 : successes.reduce((sum, one) => sum + one) / successes.length;
  return { throughput, responseTime: inProgress / throughput, success };
}
