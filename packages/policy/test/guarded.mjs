// A person whose hooks have the policy plug-in, all in this process.
import { join } from "node:path";
import { checkConfig, loadConfig, strictSchemas } from "@tracenote/connector";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { inProcess } from "../../connector/test/in-process.mjs";
import { policyPlugin } from "../src/hook.js";
import { deciding, judge, placeOf, policiesOf, policyFeature, policyShapes } from "../src/index.js";

const schemas = strictSchemas([policyShapes]);
const checker = { version: "test", check: (text, label, scope) => checkConfig(text, label, schemas[scope]) };

export function guarded(config, { user, stuckOn, after = [], ...options } = {}) {
  const dev = inProcess({ checker, plugins: [policyPlugin, ...after], features: [policyFeature(stuckOn)], ...options });
  // In this process git does not read the person's own home folder.
  dev.git("config", "user.name", dev.name);
  dev.git("config", "user.email", "dev@example.com");
  dev.write(".tracenote/config.json", config);
  if (user) writeFile(join(dev.state, "config.json"), user);

  return Object.assign(dev, {
    config: () => loadConfig(dev.state, dev.repo, dev.env, checker),
    /** The rule that decides a request, or `undefined`. Nothing is run. */
    ruleFor(request, cwd = dev.repo) {
      const whole = typeof request === "string" ? { kind: "shell", command: request } : request;
      const place = placeOf(dev.repo, cwd, dev.env);
      return deciding(judge(policiesOf(dev.config()), { name: "tool", paths: [], ...whole }, place).findings)?.rule;
    },
    /** A session whose `tries` sends the hook before a tool call, and never makes the call. */
    session(host = "claude", settings = {}) {
      const session = playSession(dev, host, settings);
      return Object.assign(session, { tries: (...tool) => session.send("pre", session.call(...tool)) });
    },
  });
}

/** A GitHub token's shape, put together here so that no scanner takes it for a real one. */
export const SECRET = `ghp_${"Zq7".repeat(12)}`;
