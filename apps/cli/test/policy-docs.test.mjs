import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { makePerson } from "../../../scripts/scratch/person.mjs";
import { check, configJsonSchema } from "../src/check.js";

const checkout = fileURLToPath(new URL("../../..", import.meta.url));
const read = (...path) => readFileSync(join(checkout, ...path), "utf8");
const blocks = (page, language) =>
  [...read("docs", page).matchAll(new RegExp(`^\`\`\`${language}\\r?\\n(.*?)^\`\`\``, "gms"))].map(([, text]) => text);
const reference = new Set(read("docs/config.md").match(/\w+/g));

test.each(["repo", "user"])("the reference names every key of the %s's config", (scope) => {
  const keys = [];
  JSON.parse(configJsonSchema(scope), (name, value) => {
    if (name === "properties") keys.push(...Object.keys(value));
    return value;
  });
  expect(keys).toContain("deny_read");
  expect(keys.filter((key) => !reference.has(key.replace("$", "")))).toEqual([]);
});

test("the reference names every environment variable of ours", () => {
  const folders = ["apps/cli", ...readdirSync(join(checkout, "packages")).map((name) => `packages/${name}`)];
  const names = folders.flatMap((folder) =>
    readdirSync(join(checkout, folder, "src"), { recursive: true })
      .filter((file) => /(?<!\.test)\.ts$/.test(file))
      .flatMap((file) => read(folder, "src", file).match(/\b(?:TRACENOTE|CONNECTOR)_[A-Z_]*[A-Z]\b/g) ?? []),
  );
  expect(names).toContain("TRACENOTE_HOME");
  expect(names.filter((name) => !reference.has(name))).toEqual([]);
});

test("the manual's configs are valid, and its first one gives the explanation that it shows", () => {
  const configs = [...blocks("policy.md", "json"), ...blocks("audit-and-alerts.md", "json")];
  expect(configs.flatMap((text) => check(text, "docs", "user").problems)).toEqual([]);
  const dev = makePerson();
  dev.write(".tracenote/config.json", configs[0]);
  const [, command, output] = /^\$ tracenote policy check "(.*?)"\r?\n(.*)/s.exec(blocks("policy.md", "console")[0]);
  expect(dev.tracenote("policy", "check", command)).toBe(output.replaceAll("\r", ""));
});
