import type { TaskScheduling } from "../model/model";
import type { Network } from "../model/network";
import { Shape } from "./terms";

/** The calls that one execution of an activity makes, to all replicas. */
export function callsMade({ activities, calls }: Network, activity: number): number {
  return activities.calls[activity].reduce((sum, call) => sum + calls.mean[call] * calls.fanOut[call], 0);
}

/** The mean length of one slice of an activity. */
export function meanSlice(network: Network, activity: number): number {
  const { activities, tasks, processors } = network;
  const speed = processors.speed[tasks.processor[activities.task[activity]]];
  return activities.demand[activity] / speed / (callsMade(network, activity) + 1);
}

/** The distribution that lqsim gives the slices of a task, with its parameter as the kernel takes it. */
export function sliceShape(scheduling: TaskScheduling, cvSquared: number): [Shape, number] {
  if (scheduling === "uniform") return [Shape.Uniform, 0];
  if (cvSquared === 0) return [Shape.Constant, 0];
  if (scheduling === "burst") return [Shape.Pareto, Math.sqrt(1 / cvSquared + 1) + 1];
  if (cvSquared === 1) return [Shape.Exponential, 0];
  if (cvSquared < 1) return [Shape.Gamma, 1 / cvSquared];
  return [Shape.Hyperexponential, 0.5 * (1 - Math.sqrt((cvSquared - 1) / (cvSquared + 1)))];
}
