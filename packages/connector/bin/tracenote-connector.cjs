#!/usr/bin/env node
if (process.argv[2] === "hook" && process.argv[3] !== "--help") require("../dist/start-hook.cjs").startHook(__filename);
else import("../dist/cli/main.js");
