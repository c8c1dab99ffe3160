import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

export interface Identity {
  user?: string;
  email?: string;
}

/** Git's `user.name` and `user.email`, as they stand in a folder. It starts git, so it is not for hooks. */
export function gitIdentity(folder: string): Identity {
  const { stdout } = spawnSync("git", ["config", "-z", "--get-regexp", "^user\\.(name|email)$"], {
    cwd: existsSync(folder) ? folder : "/",
    encoding: "utf8",
    timeout: 5000,
    windowsHide: true,
  });
  const values = new Map(
    (stdout ?? "").split("\0").map((entry) => entry.split("\n", 2) as [string, string | undefined]),
  );
  return { user: values.get("user.name") || undefined, email: values.get("user.email") || undefined };
}
