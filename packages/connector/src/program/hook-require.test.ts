import { createRequire } from "node:module";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hookRequire } from "./hook-require.js";

const load = createRequire(import.meta.url);

test("a hook joins paths as Node does", () => {
  const { join, dirname } = hookRequire(load)("node:path");
  const part = fc.string({ unit: fc.constantFrom("/", "/", ".", "a", "b"), maxLength: 5 });
  fc.assert(
    fc.property(fc.array(part, { maxLength: 4 }), (parts) => join(...parts) === path.join(...parts)),
    { seed: 5, numRuns: 20_000 },
  );
  expect(dirname).toBe(path.dirname);
  expect(() => join("/a", undefined)).toThrow(TypeError);
});

test("node:module is loaded only when it is used, and any other module once", () => {
  const asked = [];
  const require = hookRequire((name) => asked.push(name) && load(name));
  const modules = [require("node:module"), require("node:fs"), require("node:fs")];
  expect(asked).toEqual(["node:path", "node:fs"]);
  expect(modules[0].createRequire).toBe(createRequire);
});
