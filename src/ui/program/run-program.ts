import { hasSpex } from "../../lqx/spex/translate";
import { startRun } from "../runs/runner";
import { currentModel, showPane } from "../store";
import { commitTyping } from "./typing";

/** Runs the model's LQX or SPEX. Nothing but the user's own command calls this. */
export function runModelProgram(simulate: boolean): void {
  commitTyping();
  const model = currentModel();
  if (!model.lqx?.trim() && !hasSpex(model)) showPane("side", "program");
  else startRun({ title: `${model.name}${simulate ? ", simulated" : ""}`, source: model, model, simulate });
}
