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
} from "./add";
export { copyElements, duplicateElements, pasteElements } from "./clipboard";
export { type Arc, type ArcKind, type Caller, connect, reconnect } from "./connect";
export type { Edit } from "./draft";
export {
  activitiesFrom,
  callsOf,
  entriesRunning,
  findElement,
  targetsOf,
  taskOf,
  taskOfEntry,
  workOf,
} from "./find";
export { leaveGroup, moveEntry, moveGroup, moveTask } from "./move";
export { freshName, type NamedRef, nameProblem } from "./names";
export { deleteElements } from "./remove";
export { renameElement } from "./rename";
export { setPositions, updateDiagram, updateElement } from "./update";
