import "./theme/base.css";
import "./controls/controls.css";
import { createRoot } from "react-dom/client";
import { App } from "./app/App";
import { FIRST_MODEL } from "./documents/example";
import { openModel } from "./documents/open";

openModel(FIRST_MODEL);
createRoot(document.getElementById("root") as HTMLElement).render(<App />);
