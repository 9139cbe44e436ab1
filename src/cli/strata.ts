#!/usr/bin/env node
import { loadBundle } from "./bundle";
import { tuneForShortRuns } from "./short-runs";

const words = process.argv.slice(2);
const isSolving = words[0] === "solve";
loadBundle(isSolving ? "solve-main" : "main", __dirname, require).main(words);
// The command has loaded its code, and has yet to begin its work.
if (isSolving) tuneForShortRuns();
