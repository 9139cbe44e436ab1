#!/usr/bin/env node
import { loadBundle } from "./bundle";

const words = process.argv.slice(2);
loadBundle(words[0] === "solve" ? "solve-main" : "main", __dirname, require).main(words);
