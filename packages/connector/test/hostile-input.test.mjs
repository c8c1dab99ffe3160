import { appendFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { parsePayload } from "../src/hook/read-stdin.js";
import { parsePatch } from "../src/hosts/patch.js";
import { inProcess } from "./in-process.mjs";
import { playWhole, sessionOf } from "./speaking.mjs";

const ignore = () => {};

test("any bytes on stdin give an object, or a message that quotes none of them", () => {
  const json = fc.json().map((text) => Buffer.from(text));
  const property = fc.property(fc.oneof(fc.uint8Array().map(Buffer.from), json), fc.nat(3), (bytes, cut) => {
    let result;
    try {
      result = parsePayload(bytes.subarray(0, Math.max(0, bytes.length - cut)), ignore).constructor === Array;
    } catch (error) {
      result = !/^Standard input (?:was empty;.*|is not valid JSON \(\d+ bytes\)\.|is JSON, but not an object\.)$/.test(
        error.message,
      );
    }
    return !result;
  });
  fc.assert(property, { seed: 9, numRuns: 2000 });
});

test("any payload reads the same in each encoding", () => {
  const encodings = [
    (text) => Buffer.from(`\ufeff${text}\r\n`),
    (text) => Buffer.from(text, "utf16le"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  ];
  const property = fc.property(fc.string({ unit: "binary" }), fc.constantFrom(...encodings), (prompt, encode) => {
    const warnings = [];
    expect(parsePayload(encode(JSON.stringify({ prompt })), (text) => warnings.push(text))).toEqual({ prompt });
    expect(warnings).toEqual([]);
  });
  fc.assert(property, { seed: 10, examples: encodings.map((encode) => ["\ufffd", encode]) });
});

test.each(["copilot", "claude"])(
  "%s: arguments that are very deep or wide are recorded, and still guarded",
  async (host) => {
    const guard = { name: "guard", onEvent: () => ({ decision: { decision: "deny", rule: "r", reason: "No" } }) };
    const dev = inProcess({ plugins: [guard] });
    const session = playSession(dev, host);
    const deep = JSON.parse(`${'{"a":['.repeat(50_000)}${"]}".repeat(50_000)}`);
    const wide = Object.fromEntries(Array.from({ length: 200_000 }, (_, i) => [i, i]));
    const patch = Array.from({ length: 150_000 }, (_, i) => `*** Add File: f${i}\n+x`).join("\n");
    for (const args of [deep, wide, patch, { edits: Object.values(wide).map(() => ({})), path: "a", file_path: "a" }]) {
      const reply = await session.send("pre", {
        toolName: "edit",
        toolArgs: args,
        tool_name: "Edit",
        tool_input: args,
      });
      expect(reply.denied).toBe("No");
    }
    expect((await dev.traces())[0].steps).toHaveLength(4);
  },
);

test("a patch's text survives parsing, whatever its lines hold", () => {
  const line = fc.oneof(fc.string(), fc.constantFrom("*** End Patch", "*** Add File: x", "@@", "+", "-", ""));
  const rows = fc.array(line, { minLength: 1 });
  const marked = (mark, list) => list.map((row) => `${mark}${row}\n`).join("");
  const property = fc.property(rows, rows, (old, added) => {
    const patch = `*** Begin Patch\n*** Update File: a\n@@\n${marked("-", old)}${marked("+", added)}*** Add File: b\n${marked("+", added)}*** End Patch\n`;
    expect(parsePatch(patch)).toEqual([
      { path: "a", replacements: [{ old: marked("", old), new: marked("", added) }] },
      { path: "b", content: marked("", added) },
    ]);
  });
  fc.assert(property, { seed: 11 });
});

test.each(["copilot", "claude"])(
  "%s: a transcript that is read while half written, among junk, counts each call once",
  async (host) => {
    const property = fc.asyncProperty(fc.infiniteStream(fc.tuple(fc.nat(), fc.uint8Array())), async (choices) => {
      const dev = inProcess();
      const rows = [];
      const session = playWhole(sessionOf(dev, host, { row: (_, row) => rows.push(`${JSON.stringify(row)}\n`) }));
      writeFile(session.path, "");
      for (const row of rows) {
        const [cut, junk] = choices.next().value;
        appendFileSync(session.path, Buffer.concat([junk, Buffer.from(`\n${row.slice(0, cut % row.length)}`)]));
        await dev.traces();
        appendFileSync(session.path, row.slice(cut % row.length));
      }
      expect(await dev.traces()).toMatchObject([{ output_summary: "Fixed.", llm_usage: session.usage }]);
    });
    await fc.assert(property, { seed: 12, numRuns: 4 });
  },
);
