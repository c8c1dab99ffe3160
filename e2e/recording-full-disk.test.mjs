// A state folder on a real disk that fills up: a small tmpfs, in a mount namespace of the test's own.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { outline } from "../scripts/scratch/outline.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";

const DISK_BYTES = 8 << 20;
const canMount = spawnSync("unshare", ["-m", "mount", "-t", "tmpfs", "none", "/mnt"]).status === 0;

/** From now on, the person's `tracenote` runs in that namespace. */
async function mountSmallDisk(person) {
  mkdirSync(person.state);
  const mount = `mount -t tmpfs -o size=${DISK_BYTES},mode=700 none "$0" && echo && exec cat`;
  const holder = spawn("unshare", ["-m", "sh", "-c", mount, person.state]);
  onTestFinished(() => holder.kill());
  await once(holder.stdout, "data");

  const program = join(person.home, "bin/tracenote");
  const script = `#!/bin/sh\nexec nsenter -t ${holder.pid} -m sh -c 'cd "$0" && exec "$@"' "$PWD" "${realpathSync(program)}" "$@"\n`;
  rmSync(program);
  writeFileSync(program, script);
  chmodSync(program, 0o755);
  const filler = `/proc/${holder.pid}/root${person.state}/filler`;
  return {
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(DISK_BYTES))).toThrow(/ENOSPC/),
    free: () => rmSync(filler),
  };
}

test.skipIf(!canMount)(
  "on a full disk the agent works and guard rules hold, and its session is whole once there is room (skipped without the right to mount)",
  async () => {
    const person = makeUser();
    const disk = await mountSmallDisk(person);
    person.tracenote("init");
    person.write(".tracenote/config.json", { policy: { protect: ["README.md"] } });
    const agent = await startAgent(person, "copilot");
    await agent.run("Hello", [{ text: "Hello." }]);
    await person.idle();
    const [before] = person.traces();

    disk.fill();
    const { status, stdout, stderr } = await agent.run(
      `Add a file. ${"Take care. ".repeat(500)}`,
      [calls(agent.write("new.txt", "new\n")), calls(agent.shell("rm README.md")), { text: "Added." }],
      { args: ["--continue"] },
    );
    expect([status, person.read("new.txt"), person.read("README.md")]).toEqual([0, "new\n", "# Shop\n"]);
    expect(stdout + stderr).not.toContain("ENOSPC");
    await person.idle();
    expect(person.run(["doctor"])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/cannot be written: ENOSPC/),
    });
    expect(person.run(["flush"])).toMatchObject({ status: 1, stderr: expect.stringContaining("ENOSPC") });
    expect(person.run(["list"]).stderr).toMatch(/ENOSPC|disk is full/);

    disk.free();
    const [after, ...others] = person.traces();
    expect([after.id, others]).toEqual([before.id, []]);
    expect(outline(after).slice(3)).toEqual([
      "  model",
      "  create new.txt",
      "  model",
      "  bash denied rm README.md",
      "  model",
    ]);
    expect(after).toMatchObject({ output_summary: "Added.", llm_usage: agent.model.usage() });
  },
);
