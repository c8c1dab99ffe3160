// The README's own commands and code, on what its own install commands have installed.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkout } from "../scripts/install-outside.mjs";
import { runAsync, scratchDir, writeFile } from "../scripts/scratch/person.mjs";
import { publish } from "../scripts/scratch/team.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";
import { installed } from "./harness/installed.mjs";
import { startUi } from "./harness/servers.mjs";
import { startVendors } from "./sdk/vendors.mjs";

const readme = readFileSync(join(checkout, "README.md"), "utf8");
const newUser = () => makeUser({ cli: join(installed("readme-cli"), "bin/tracenote") });

test("the quick start records a session and shows it", async () => {
  const person = newUser();
  publish(person);
  const [first, ...rest] = [...readme.matchAll(/^tracenote (.+?) +#/gm)].map(([, args]) => args.split(" "));
  person.tracenote(...first);
  writeFile(join(person.home, ".copilot/config.json"), { trustedFolders: [person.repo] });
  const agent = await startAgent(person, "copilot");
  await agent.run("List the sources", [calls(agent.shell("ls src")), { text: "There is one." }]);

  const outputs = [];
  for (const args of rest) {
    const page = args[0] === "ui" && (await fetch(`${(await startUi(person)).url}/api/v1/traces`));
    outputs.push(page ? await page.text() : person.tracenote(...args));
  }
  expect(outputs).toEqual(
    [/ls src.*There is one/s, /List the sources/, /threads are shared/, /No faults/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
});

test("the service example records its model call", async () => {
  const person = newUser();
  const script = join(installed("readme-service"), "example.mjs");
  writeFile(script, /```js\n(.*?)```/s.exec(readme)[1]);
  const env = { ...person.env, OPENAI_BASE_URL: await startVendors(), OPENAI_API_KEY: "dummy" };
  expect(await runAsync(["node", script], { env })).toMatchObject({ status: 0, stderr: "" });
  expect(person.json("list")).toMatchObject([{ name: "Email Classifier", llm_usage: { total_tokens: 3 } }]);
});

test("the tour tells the story of an overlap, and leaves nothing behind", () => {
  const env = { ...process.env, TMPDIR: scratchDir() };
  const output = execFileSync(process.execPath, ["scripts/tour/run.mjs"], { cwd: checkout, env, encoding: "utf8" });
  expect(output).toContain(/^Ana is editing.*/m.exec(readme)[0].replace(/just now.*/, ""));
  expect(output).not.toContain("hunter2");
  expect(readdirSync(env.TMPDIR)).toEqual([]);
});

test("every link in the manual leads to a page and heading that exist", () => {
  const folders = ["packages", "apps"].flatMap((top) =>
    readdirSync(join(checkout, top)).map((name) => `${top}/${name}`),
  );
  const pages = [
    ...[".", ...folders].map((folder) => `${folder}/README.md`),
    ...readdirSync(join(checkout, "docs")).map((name) => `docs/${name}`),
  ]
    .map((path) => join(checkout, path))
    .filter((path) => path.endsWith(".md") && existsSync(path));
  const anchorsOf = (path) =>
    [...readFileSync(path, "utf8").matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, file, anchor]) => ({
      page,
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(50);
  expect(
    links.filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))),
  ).toEqual([]);
});
