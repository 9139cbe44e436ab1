import type { ReactNode } from "react";
import { Parameters } from "../parameters/Parameters";
import "./share.css";

/** The model's parameters, a line each, for where there is no left panel. */
export function Sliders(): ReactNode {
  return (
    <section className="sliders" aria-label="Sliders">
      <Parameters />
    </section>
  );
}
