import type { Course } from "../../markov/course";
import { planOf } from "../../markov/lqn/plan";
import { bufferOf } from "../../model/buffer";
import { type ModelError, modelError } from "../../model/diagnostic";
import { type Network, NONE } from "../../model/network";
import { StiffIntegrator } from "../../queueing/integrator";
import { sum } from "../../queueing/network";
import { FluidModel } from "./fluid-model";

const MOST_EQUATIONS = 1200;

function whyNotFluid(network: Network): string | undefined {
  const { processors, groups, tasks, links, decisions } = network;
  if (decisions.count > 0) return `it knows no decisions, such as "${decisions.name[0]}"`;
  if (groups.count > 0) return `it knows no fair shares, such as that of "${groups.name[0]}"`;
  const { forkOf } = planOf(network);
  for (const [task, name] of tasks.name.entries()) {
    if (tasks.scheduling[task] === "semaphore" || tasks.scheduling[task] === "rwlock")
      return `it knows no locks, such as "${name}"`;
    if (tasks.replicas[task] > 1 || processors.replicas[tasks.processor[task]] > 1)
      return `task "${name}" is replicated`;
    if (bufferOf(network, task) < Infinity) return `task "${name}" has a finite buffer`;
  }
  const odd = links.join.findIndex(
    (join, link) => join === "and" && (forkOf[link] === NONE || links.quorum[link] % links.from[link].length > 0),
  );
  return odd < 0 ? undefined : `task "${tasks.name[links.task[odd]]}" has a quorum or a join across entries`;
}

const unfit = (reason: string): ModelError =>
  modelError("method-unfit", `The fluid method cannot follow this model, because ${reason}. Simulate it instead.`);

function integratorOf(model: FluidModel, start: Float64Array, network: Network): StiffIntegrator {
  const servers = sum(
    [...network.processors.cores, ...network.tasks.threads].map((count) => (count < Infinity ? 1 / count : 0)),
  );
  return new StiffIntegrator(
    (state) => model.evaluate(state).drift,
    start,
    0.1 / Math.max(1e-3, Math.min(1, servers)),
    1e-3,
  );
}

function steadyMasses(model: FluidModel, network: Network): Float64Array {
  const integrator = integratorOf(model, model.populated(), network);
  const first = Math.max(...network.activities.demand, ...network.activities.thinkTime, ...network.tasks.thinkTime);
  for (let time = first, last = integrator.state; time < 1e9 * first && integrator.advanceTo(time); time *= 4) {
    if (time > first && integrator.state.every((mass, i) => Math.abs(mass - last[i]) <= 1e-3 * (Math.abs(mass) + 0.1)))
      return integrator.state;
    last = integrator.state;
  }
  throw unfit("it has no steady state before the step");
}

/** The course of a network's mean-field equations: from an empty start, or from the steady state of `before`. */
export function fluidCourse(network: Network, before?: Network): Course {
  const reason = whyNotFluid(network);
  if (reason) throw unfit(reason);
  const model = new FluidModel(network);
  if (model.size > MOST_EQUATIONS)
    throw unfit(`it would take ${model.size} equations, and the limit is ${MOST_EQUATIONS}`);
  const start = model.populated(before && steadyMasses(model.with(before), before));
  return {
    method: "Fluid equations",
    caveat:
      "Without chance, nothing queues until a resource is full, so queues come out short unless the load is large.",
    *at(times) {
      const integrator = integratorOf(model, start, network);
      for (const time of times) {
        if (!integrator.advanceTo(time))
          throw unfit(`its equations could not be integrated past time ${integrator.time.toPrecision(3)}`);
        yield model.evaluate(integrator.state).snapshot;
      }
    },
  };
}
