import { COMMANDS } from "../commands";
import { runCommand } from "../commands/command";
import { exampleOfFile } from "../gallery/catalogue";
import { PANES } from "../panes";
import { elementsByKey } from "../share/elements";
import { endPresentation } from "../share/mode";
import { currentModel, notify, reveal, showPane, useLayout } from "../store";
import { hasPage } from "./pages";
import { showManual, useGuide } from "./store";

type Action = () => unknown;

/** The only commands that a document may offer. None of them changes or sends anything, or runs a program. */
const LINKED_COMMANDS: ReadonlyMap<string, string> = new Map([
  ["animate", "see-it-run"],
  ["simulate", "simulate"],
  ["states", "state-probabilities"],
]);

function revealByKey(key: string): void {
  const [found] = elementsByKey(currentModel(), [key]);
  if (found) reveal(found);
  else notify({ message: `The model has no ${key.replaceAll(":", " ")} now.` });
}

function paneAction(id: string): Action | undefined {
  const pane = PANES.find((one) => one.id === id);
  if (!pane) return undefined;
  return () => {
    endPresentation();
    // An embedded lesson needs its panes too.
    useLayout.setState({ bare: false });
    showPane(pane.area, pane.id);
  };
}

function pageAction(page: string | undefined, anchor: string | undefined): Action | undefined {
  return page !== undefined && hasPage(page) ? () => showManual(page, anchor) : undefined;
}

function exampleAction(file: string): Action | undefined {
  const example = exampleOfFile(file);
  return example && (async () => (await import("../gallery/open")).openExample(example.id));
}

/** What a link in a lesson or in the manual does: `strata:verb/object`, or a path from one page of docs/ to another. */
export function actionOf(href: string): Action | undefined {
  const [path, anchor] = href.split("#");
  const [, verb, object = ""] = /^strata:([a-z]+)(?:\/(.*))?$/.exec(path) ?? [];
  if (verb === "select") return () => revealByKey(object);
  if (verb === "pane") return paneAction(object);
  if (verb === "manual") return pageAction(object, anchor);
  const command = COMMANDS.find(({ name }) => name === LINKED_COMMANDS.get(verb));
  if (command) return () => runCommand(command);
  if (path.startsWith("../public/examples/")) return exampleAction(path.slice(path.lastIndexOf("/") + 1));
  return pageAction(path ? /^(?:\.\/)?([\w-]+)\.md$/.exec(path)?.[1] : useGuide.getState().manual?.page, anchor);
}
