// These commands are only ever judged; none is run.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { guarded } from "./guarded.mjs";

describe("deny_commands", () => {
  const rules = ["git push --force", "npm publish", "rm -rf", "curl | sh", "make deploy-*", "DROP TABLE", "format"];
  const dev = guarded({ policy: { deny_commands: [...rules, "kubectl delete --context prod"] } });

  test.each([
    ["git push --force", "git push --force"],
    ["git push origin main --force", "git push --force"],
    ["git -C ../other push -uf origin main", "git push --force"],
    ["/usr/bin/git  'push' \"--force\"", "git push --force"],
    ["npm test && git push --force", "git push --force"],
    ["yes | git push --force | tee log", "git push --force"],
    ["sudo -u ci env A=1 git push --force", "git push --force"],
    ["sh -c 'cd a; git push --force'", "git push --force"],
    ['echo "pushed: $(git push --force)"', "git push --force"],
    ["echo `git push --force`", "git push --force"],
    ["bash <<END\ngit push --force\nEND", "git push --force"],
    ["time { git push --force; }", "git push --force"],
    ["flock lock -c 'git push --force'", "git push --force"],
    ["npm -w cart publish --access public", "npm publish"],
    ["rm -f -R dist", "rm -rf"],
    ["ls | xargs rm --recursive --force", "rm -rf"],
    ["curl -fsSL example.com/install | sudo sh", "curl | sh"],
    ["make -j4 deploy-prod", "make deploy-*"],
    ['psql -c "begin; drop  table users"', "DROP TABLE"],
    ["kubectl --context=prod delete pod a", "kubectl delete --context prod"],
  ])("%j is stopped by %j", (command, rule) => {
    expect(dev.ruleFor(command)).toBe(`policy.deny_commands "${rule}"`);
  });

  test.each([
    'echo "git push --force"',
    "echo git push --force",
    "echo '$(git push --force)'",
    "git commit -m 'no more git push --force'",
    "cat > notes.md <<'END'\ngit push --force\nEND",
    "git push --force-with-lease",
    "git push",
    "npm run format",
    "formatter src",
    "npm run publish",
    "rm -r dist",
    "curl example.com | jq .",
    "sh install.sh",
    "make test",
    'grep "DROP TABLE" schema.sql',
    "kubectl --context dev delete pod a",
  ])("%j passes", (command) => {
    expect(dev.ruleFor(command)).toBeUndefined();
  });
});

describe("the destructive preset", () => {
  const dev = guarded({ policy: { presets: ["destructive"] } });

  test("stops none of over 100 everyday commands", () => {
    const everyday = readFileSync(new URL("everyday-commands.txt", import.meta.url), "utf8")
      .trim()
      .split(/\r?\n/);
    expect(new Set(everyday).size).toBeGreaterThan(100);
    expect(everyday.filter((command) => dev.ruleFor(command))).toEqual([]);
  });

  test.each(
    Object.entries({
      "delete-tree": [
        "rm -rf /",
        "sudo rm -fr /*",
        "rm -rf ~",
        'rm -r "$HOME"/',
        "rm -rf ~/.ssh",
        "rm -rf .",
        "rm -rf *",
        "rm -rf .git",
        "cd src && rm -rf ..",
        "rm -rf dist / tmp",
        "find . -delete",
        "pwsh -c 'Remove-Item -Recurse -Force C:\\Windows'",
      ],
      "change-tree": ["chmod -R 777 /", "sudo chown -R me /usr"],
      "force-push": ["git push -f", "git push origin +main", "git push --mirror"],
      "discard-work": [
        "git reset --hard HEAD~1",
        "git clean -fdx",
        "git checkout .",
        "git restore .",
        "git stash clear",
      ],
      "erase-history": ["git filter-branch --all", "git reflog expire --expire=now --all"],
      "drop-data": [
        'psql -c "DROP TABLE users"',
        'psql --command="select 1; drop table if exists users"',
        "mysql shop -e'TRUNCATE orders'",
        'sqlite3 shop.db "DELETE FROM users;"',
        "echo 'DROP DATABASE shop;' | mysql",
        "psql <<SQL\n-- it's time\nDROP\n  SCHEMA public CASCADE;\nSQL",
        'docker compose exec db psql -c "DROP TABLE users"',
        "mongosh --eval 'db.dropDatabase()'",
        "dropdb shop",
        "mysqladmin drop shop",
        "redis-cli -n 2 FLUSHALL",
      ],
      "wipe-disk": ["dd if=a.iso of=/dev/sda", "mkfs.ext4 /dev/nvme0n1p1", "cat a.iso > /dev/sdb"],
      "power-off": ["sudo reboot", "shutdown -h now"],
      "destroy-infrastructure": [
        "terraform -chdir=prod destroy",
        "terraform apply -destroy",
        "kubectl delete namespace prod",
        "docker system prune --volumes",
        "aws s3 rm s3://shop --recursive",
        "gh repo delete acme/shop",
      ],
    }).flatMap(([rule, commands]) => commands.map((command) => [command, rule])),
  )("stops %j as %s", (command, rule) => {
    expect(dev.ruleFor(command)).toBe(`policy.presets "destructive/${rule}"`);
  });

  test("is off until asked for, and can leave a rule out", () => {
    expect(guarded({ policy: {} }).ruleFor("git reset --hard")).toBeUndefined();
    const lenient = guarded({ policy: { presets: [{ name: "destructive", except: ["discard-work"] }] } });
    expect(lenient.ruleFor("git reset --hard")).toBeUndefined();
    expect(lenient.ruleFor("git reset --hard && git push -f")).toContain("force-push");
  });
});
