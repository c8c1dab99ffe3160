import { bundleProgram } from "../../scripts/bundle-program.mjs";

await import("../../scripts/build-package.mjs");
await bundleProgram({ source: "src/program" });
