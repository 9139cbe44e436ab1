import { expose } from "comlink";
import { Runner } from "../src/engine/simulate";

expose(new Runner());
