#!/usr/bin/env node
if (process.argv[2] === "hook") require("../dist/hook.cjs").main(__filename, () => require("../dist/check.cjs").check);
else import("../dist/cli/main.js");
