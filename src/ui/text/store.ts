import { create } from "zustand";
import type { Mention } from "../../formats/source";
import type { TextFormat } from "../../formats/text-view";
import type { Diagnostic } from "../../model/diagnostic";
import type { Model } from "../../model/model";
import { readPreference } from "../store/preferences";

export interface TextState {
  readonly format: TextFormat;
  /** Absent until the model has been written. */
  readonly text?: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly mentions: readonly Mention[];
  /**
   * `shown`: the text is the model. `typing`: it has not been read yet. `faulty`: it cannot be read.
   * `diverged`: it can, but the model was changed elsewhere meanwhile, and the user must choose.
   */
  readonly status: "shown" | "typing" | "faulty" | "diverged";
  /** The model that the text last agreed with. */
  readonly agreed?: Model;
  /** The model when the typing began. Positions come from it, so that they outlast a cut and paste. */
  readonly base?: Model;
  /** The editor's count of opened models, when the text was written. */
  readonly opened?: number;
}

export const useText = create<TextState>(() => ({
  format: readPreference<string>("text-format", "lqn") === "lqnx" ? "lqnx" : "lqn",
  diagnostics: [],
  mentions: [],
  status: "shown",
}));
