import "./theme/base.css";
import "./controls/controls.css";
import { createRoot } from "react-dom/client";
import { App } from "./app/App";
import { keepResults } from "./documents/kept";
import { saveOnEveryEdit } from "./documents/session";
import { openFirstModel } from "./documents/start";
import { prepareForOffline } from "./offline";
import { followLinks } from "./share/address";
import { solveOnEveryEdit } from "./worker/live-solver";

solveOnEveryEdit();
saveOnEveryEdit();
keepResults();
followLinks();
prepareForOffline();
// The editor is shown only with its model, so that no early edit is made to one that is about to be replaced.
openFirstModel().then(() => createRoot(document.getElementById("root") as HTMLElement).render(<App />));
