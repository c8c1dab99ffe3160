import { join } from "node:path";
import { changeFile, type Feature, REPO_CONFIG_FILE, readJson, setJson } from "@tracenote/connector";
import { configJsonSchema } from "./check.js";

const SCHEMA_FILE = ".tracenote/config.schema.json";

/** Starts the repo's config file, with its JSON Schema beside it so that editors complete it offline. */
export const repoConfig: Feature = {
  name: "config",
  setUp: ({ scope }) =>
    scope.kind === "user"
      ? []
      : [
          changeFile(join(scope.root, REPO_CONFIG_FILE), (text) =>
            readJson(text).$schema ? text : setJson(text, ["$schema"], "./config.schema.json"),
          ),
          changeFile(join(scope.root, SCHEMA_FILE), (text) =>
            text.replaceAll("\r", "") === configJsonSchema() ? text : configJsonSchema(),
          ),
        ],
  tearDown: (_, scope) =>
    scope.kind === "user"
      ? []
      : [
          changeFile(join(scope.root, SCHEMA_FILE), () => undefined),
          // Settings are the user's work, so a file that has any stays.
          changeFile(join(scope.root, REPO_CONFIG_FILE), (text) =>
            /^\s*\{\s*"\$schema": "[^"]*"\s*\}\s*$/.test(text) ? undefined : text,
          ),
        ],
};
