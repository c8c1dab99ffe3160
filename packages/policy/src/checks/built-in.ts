import { createRequire } from "node:module";

interface BuiltIns {
  "node:child_process": typeof import("node:child_process");
  "node:crypto": typeof import("node:crypto");
}

/** Loads a slow module only once a check is due. A plain import would cost every hook that time. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  return createRequire(process.execPath)(name);
}
