import type { ReactNode } from "react";
import { Empty } from "../controls";
import { useEditor } from "../store";
import { Course } from "./Course";
import { useChoices } from "./choices";
import { States } from "./States";
import { Times } from "./Times";

const VIEWS = { times: Times, states: States, transient: Course };

/** Results beyond means, without simulation. */
export function Distributions(): ReactNode {
  const View = VIEWS[useChoices((choices) => choices.view)];
  const hasEntries = useEditor(({ model }) => model.tasks.some((task) => task.entries.length > 0));
  return hasEntries ? (
    <View />
  ) : (
    <Empty>Draw a model to see its percentiles, state probabilities and transients.</Empty>
  );
}
