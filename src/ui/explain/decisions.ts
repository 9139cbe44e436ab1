import { decisionOn, findElement } from "../../model/edit";
import { arcRate, arcsInto } from "./flows";
import { type Context, consequence, LITTLE, type Meanings, numberOf, product, type RefOf, ratio, show } from "./law";

type Ref = RefOf<"decision">;

const resourceOf = ({ model }: Context, ref: Ref): string => findElement(model, ref)?.resource ?? "";

/** The rate of the calls that it guards, each counted once however often it is tried. */
function requestRate(context: Context, ref: Ref): number {
  return arcsInto(context, resourceOf(context, ref))
    .filter((arc) => arc.kind === "call" && decisionOn(context.model, arc)?.name === ref.name)
    .reduce((total, arc) => total + arcRate(context, arc).value, 0);
}

const successRate = ({ index }: Context, { name }: Ref): number => numberOf(index.decision(name)?.successThroughput);
const successShare = ({ index }: Context, { name }: Ref): number => numberOf(index.decision(name)?.successProbability);

export const DECISION: Meanings<Ref> = {
  Success: {
    definition: "The share of the guarded requests that get their reply, at the first attempt or a later one.",
    laws: (context, ref, value) => [
      ratio("Flow balance", "success = successes / requests", successRate(context, ref), requestRate(context, ref)),
      consequence(ratio("Flow balance", "requests = successes / success", successRate(context, ref), value)),
    ],
  },
  Successes: {
    definition: "The guarded requests that get their reply in a unit of time: the useful throughput.",
    laws: (context, ref, value) => [
      product("Flow balance", "successes = requests × success", requestRate(context, ref), successShare(context, ref)),
      consequence(ratio("Flow balance", "requests = successes / success", value, successShare(context, ref))),
    ],
  },
  Retries: {
    definition: "The mean number of attempts after the first, over all guarded requests.",
    laws(context, ref, value) {
      const rate = requestRate(context, ref);
      const [statement, working] = ["attempts = requests × (1 + retries)", show`${rate} × (1 + ${value})`];
      return [consequence({ name: "Forced flow law", statement, working, value: rate * (1 + value) })];
    },
  },
  "Retries of successes": {
    definition: "The mean number of attempts after the first, over the requests that succeed in the end.",
    laws: (context, ref, value) => [
      consequence(
        product("Forced flow law", "their rate of retries = successes × retries", successRate(context, ref), value),
      ),
    ],
  },
  "Time to success": {
    definition: "The mean time from the first attempt to the reply, for requests that succeed.",
    laws: (context, ref, value) => [
      consequence(product(LITTLE, "callers on this path = successes × time", successRate(context, ref), value)),
    ],
  },
  "Time to abort": {
    definition: "The mean time from the first attempt to the end of the abort path, for requests that fail.",
    laws(context, ref, value) {
      const aborts = requestRate(context, ref) * (1 - successShare(context, ref));
      return [consequence(product(LITTLE, "callers on this path = rate of aborts × time", aborts, value))];
    },
  },
  "Wasted work": {
    definition: "The share of the resource's work whose reply is thrown away, because the caller has timed out.",
    laws(context, ref, value) {
      const throughput = numberOf(context.index.entry(resourceOf(context, ref))?.throughput);
      return [consequence(product("Flow", "rate of wasted replies ≈ throughput × share", throughput, value))];
    },
  },
};
