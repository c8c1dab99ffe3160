// Patterns are compiled here. The result of validation is cached, so a hook gets them ready to use.
import * as z from "zod";
import { readCommandPattern } from "../commands/command-pattern.js";
import { DESTRUCTIVE, type DestructiveRule } from "../commands/destructive-preset.js";
import { readGlob } from "../paths/read-glob.js";

/** The host gives up on a hook after 120 seconds, and then lets the tool run. */
const MAX_CHECK_SECONDS = 100;

const text = z.string().trim().min(1, "it is empty").max(1000, "it is longer than 1000 characters");
const reason = text.optional().describe("Why, and what to do instead. The model and the person both read it.");
const decision = z.enum(["deny", "ask"]).default("deny").describe('"ask" has the host ask the person first.');

const commandText = text
  .superRefine((pattern, context) => {
    const read = readCommandPattern(pattern);
    if (typeof read === "string" && pattern) context.addIssue({ code: "custom", message: read });
  })
  .describe(
    'The start of a command, such as "git push --force". Options match in any order; "*" is any text in a word.',
  );

const commandRule = z
  .union([commandText, z.strictObject({ pattern: commandText, reason, decision })])
  .transform((rule) => {
    const written = typeof rule === "string" ? { pattern: rule, decision: "deny" as const, reason: undefined } : rule;
    const words = readCommandPattern(written.pattern);
    return typeof words === "string" ? z.NEVER : { ...written, words };
  });

const globText = text
  .refine(
    (glob) => glob !== "!" && !/(?:^!?|[/\\])\.\.(?:[/\\]|$)/.test(glob),
    'write it from the root of the repo, without ".."',
  )
  .describe('A glob as in .gitignore, such as "src/**", "*.pem" or "!.env.example".');
const globs = z.array(globText.transform(readGlob));

const protectRule = z
  .union([
    globText,
    z.strictObject({
      pattern: globText,
      deny_read: z.boolean().optional().describe("Bar reading it as well."),
      reason,
      decision,
    }),
  ])
  .transform((rule) => {
    const written =
      typeof rule === "string"
        ? { pattern: rule, decision: "deny" as const, reason: undefined, deny_read: false }
        : rule;
    return { ...written, ...readGlob(written.pattern) };
  });

const presetName = z.enum(["destructive"]);
const ruleNames = Object.keys(DESTRUCTIVE) as [DestructiveRule, ...DestructiveRule[]];
const preset = z
  .union([
    z.string().pipe(presetName).meta({ enum: presetName.options }),
    z.strictObject({
      name: presetName,
      decision,
      except: z.array(z.enum(ruleNames)).default([]).describe("Rules of the preset to leave out."),
    }),
  ])
  .transform((rule) =>
    typeof rule === "string" ? { name: rule, decision: "deny" as const, except: [] as DestructiveRule[] } : rule,
  );

const check = z.strictObject({
  before: z.enum(["edit", "commit"]),
  command: text.describe(
    "Run by the shell in the repo's root. Each person approves it once, with `tracenote policy approve`.",
  ),
  files: globs.optional().describe('With "edit": run it only before edits of these files.'),
  timeout_seconds: z
    .number()
    .positive()
    .max(MAX_CHECK_SECONDS)
    .default(60)
    .describe("A check that takes longer has failed."),
});

export const policySchema = z
  .strictObject({
    deny_commands: z.array(commandRule).optional().describe("Shell commands that agents may not run."),
    presets: z.array(preset).optional().describe("Ready-made command rules."),
    protect: z.array(protectRule).optional().describe("Files that agents may not change."),
    edit_only: globs.optional().describe("The only files that agents may change."),
    checks: z.array(check).optional().describe("Commands that must pass before an edit or a commit."),
  })
  .describe("Guard rules. They stop accidents; they are not a sandbox.");

export type Policy = z.output<typeof policySchema>;
export type CheckRule = z.output<typeof check>;
