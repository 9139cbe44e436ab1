import { expose } from "comlink";
import { Calculator } from "../src/lessons/calculator";
import { writeHandIn } from "../src/lessons/hand-in";
import { judge } from "../src/lessons/judge";
import { readLesson } from "../src/lessons/read";
import { verifyLesson } from "../src/lessons/verify";
import type { Model } from "../src/model/model";

const api = {
  readLesson,
  judge,
  verifyLesson,
  writeHandIn,
  fill: (model: Model, text: string): string => new Calculator(model).fill(text),
};

export type LessonApi = typeof api;

expose(api);
