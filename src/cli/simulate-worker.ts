import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import { Runner } from "../engine/simulate";

if (parentPort) expose(new Runner(), nodeEndpoint(parentPort));
