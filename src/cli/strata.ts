#!/usr/bin/env node
import { loadBundle } from "./bundle";

loadBundle(__dirname, require).main(process.argv.slice(2));
