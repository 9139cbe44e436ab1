/**
 * Pure edits of a Model. Each returns a new model that shares whatever it did not change; those that make or rename
 * an element return an `Edit`, with a reference to it. An edit that makes no sense throws a ModelError that says why.
 */

export {
  type ActivityRef,
  addActivity,
  addBranch,
  addFork,
  linkActivities,
  phasesToActivities,
  setLinkKind,
  setReply,
  setStart,
} from "./activities";
export {
  addDecision,
  addEntry,
  addGroup,
  addNote,
  addParameter,
  addProcessor,
  addTask,
  type DecisionPreset,
  decisionOn,
  declareParameters,
  type Named,
  type NewTask,
} from "./add";
export { copyElements, duplicateElements, type Pasted, pasteElements } from "./clipboard";
export { type Arc, type ArcKind, type Caller, connect, connectionProblem, reconnect } from "./connect";
export type { Edit } from "./draft";
export {
  activitiesFrom,
  callsOf,
  type ElementOf,
  type Elements,
  entriesRunning,
  findElement,
  targetsOf,
  taskOf,
  taskOfEntry,
  workOf,
} from "./find";
export { type Host, leaveGroup, moveEntry, moveGroup, moveTask } from "./move";
export { freshName, type NamedRef, nameProblem } from "./names";
export { deleteElements } from "./remove";
export { renameElement } from "./rename";
export { type Patch, setPositions, updateDiagram, updateElement } from "./update";
export { parametersUsed } from "./values";
