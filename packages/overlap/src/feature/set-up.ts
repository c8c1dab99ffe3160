import { join } from "node:path";
import {
  changeFile,
  type FileChange,
  REPO_CONFIG_FILE,
  readJson,
  type Scope,
  type SetUp,
  setJson,
} from "@tracenote/connector";
import { UserError } from "@tracenote/terminal";
import { WHAT_IS_SHARED } from "../clone/sharing-notes.js";
import { optIn } from "../sync/sharing.js";
import { openTeam } from "../team/open-team.js";
import { INSTRUCTION_FILES, withBlock, withoutBlock } from "./instruction-block.js";

export function setUp({ runtime, scope, flags }: SetUp): FileChange[] {
  if (scope.kind === "user") {
    if (flags.share)
      throw new UserError("The hooks are installed, but --share is for one repo: run `tracenote init --share` in it.");
    return [];
  }
  const changes = INSTRUCTION_FILES.map((file) => changeFile(join(scope.root, file), withBlock));
  if (!flags.share) return changes;

  const config = changeFile(join(scope.root, REPO_CONFIG_FILE), (text) =>
    readJson(text).share === true ? text : setJson(text, ["share"], true),
  );
  if (config.action === "skipped") return [...changes, config];
  const { dir, settings } = openTeam(runtime, scope.root);
  optIn(dir);
  const note = [
    `From now on, threads are shared through the remote "${settings.remote}", under ${settings.refPrefix}.`,
    `Teammates, and anyone who can read that remote, will see ${WHAT_IS_SHARED}.`,
    "Each teammate is told once, and can opt out with `tracenote share off`.",
  ];
  return [...changes, { ...config, note: note.join("\n") }];
}

export function tearDown(scope: Scope): FileChange[] {
  return scope.kind === "user" ? [] : INSTRUCTION_FILES.map((file) => changeFile(join(scope.root, file), withoutBlock));
}
