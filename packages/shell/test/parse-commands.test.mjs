import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseCommands, readPaths, writtenPaths } from "../src/index.js";

const run = (line, dialect) => parseCommands(line, dialect).map(({ words }) => words.join("·"));

test.each([
  ["a 1 && b 2 || c; d & e | f |& g\nh", ["a·1", "b·2", "c", "d", "e", "f", "g", "h"]],
  [`echo "a && b" 'c; d' e\\ f ""`, ["echo·a && b·c; d·e f·"]],
  ["A=1 B='x y' make C=2", ["make·C=2"]],
  ["git push \\\n  --force # then; rm x", ["git·push·--force"]],
  ["echo a#b", ["echo·a#b"]],
  ['echo "$(git rev-parse "HEAD")" `date`', ["git·rev-parse·HEAD", "date", 'echo·$(git rev-parse "HEAD")·`date`']],
  ["echo '$(rm x)' \"\\$(rm y)\"", ["echo·$(rm x)·$(rm y)"]],
  ["diff <(sort a) b", ["sort·a", "diff·/dev/fd/63·b"]],
  ["sudo -u root env A=1 rm x", ["sudo·-u·root·env·A=1·rm·x", "env·A=1·rm·x", "rm·x"]],
  ["timeout -k 1 5 npm test", ["timeout·-k·1·5·npm·test", "npm·test"]],
  ["bash -euo pipefail -c 'a; b'", ["bash·-euo·pipefail·-c·a; b", "a", "b"]],
  ["bash script.sh -c x", ["bash·script.sh·-c·x"]],
  ["command -v rm", ["command·-v·rm"]],
  ["find . -exec rm {} \\; -print", ["find·.·-exec·rm·{}·;·-print", "rm·{}"]],
  ["echo 'rm x' | sh", ["echo·rm x", "sh", "rm·x"]],
  ["sh <<END\nrm x\nEND\nls", ["sh", "rm·x", "ls"]],
  ["cat <<'END'\n$(rm x)\nrm y\nEND\nls", ["cat", "ls"]],
  ["cat <<-END\r\n\t$(date)\r\n\tEND\r\nls\r\n", ["cat", "date", "ls"]],
  ["x=$(cat <<'E'\nit's (not\nrm y\nE\n); ls", ["cat", "ls"]],
  ["x=$(cat <<E\nrm y\nE); ls", ["cat", "ls"]],
  ["if ! a; then b; elif c; then d; else { e; }; fi", ["a", "b", "c", "d", "e"]],
  ["for f in rm $(ls); do cat $f; done", ["ls", "cat·$f"]],
  ["for ((i=0; i<3; i++)); do a; done", ["a"]],
  ["case $1 in rm|mv) a;; (reboot) b;;\n *) c;; esac; d", ["a", "b", "c", "d"]],
  ["reboot() { a; }; function halt { b; }", ["a", "b"]],
  ["[[ a > b && $(c) ]] && echo $((1 << 2))", ["c", "echo·$((1 << 2))"]],
  ["list=(rm -rf x); ls", ["ls"]],
  ["D=src; rm $D/a '$D' $E", ["rm·src/a·$D·$E"]],
  ["rm src/{a,b}.ts '{c,d}'", ["rm·src/a.ts·src/b.ts·{c,d}"]],
  ["echo $'a\\'b\\n'", ["echo·a'b\n"]],
  ["constructor x; echo 'never closed", ["constructor·x", "echo·never closed"]],
])("%j is read as the commands that a shell would run", (line, commands) => {
  expect(run(line)).toEqual(commands);
});

test("in PowerShell a backslash is part of a path, and a backtick escapes", () => {
  expect(run('del "C:\\a b\\" c\\d; echo `; x', "powershell")).toEqual(["del·C:\\a b\\·c\\d", "echo·;·x"]);
});

test("redirects and spelled-out input belong to their command", () => {
  expect(parseCommands("cat <<E 2>>log | psql\nselect 1\nE")).toEqual([
    {
      words: ["cat"],
      redirects: [
        { op: "<<", target: "E" },
        { op: ">>", target: "log" },
      ],
      input: "select 1\n",
    },
    { words: ["psql"], redirects: [], input: "select 1\n", pipedFrom: ["cat"] },
  ]);
});

test.each([
  ["echo a > x 2>&1 >> y 2>/dev/null < z", ["replace x", "append y"]],
  ["{ a; b; } &> x", ["replace x"]],
  ["echo '>' x; [[ a > b ]]; (( a > b ))", []],
  ["sed -i 's/a/b/' x y; sed 's/a/b/' z; sed -n 1p z", ["modify x", "modify y"]],
  ["sed -i '' -e s/a/b/ x; sed -Ei.bak s/a/b/ y", ["modify x", "modify y"]],
  ["perl -pi -e 's/a/b/' x; perl -0pi.bak -e 1 y; perl -Mstrict z", ["modify x", "modify y"]],
  ["a | sudo tee -a x | tee y", ["append x", "replace y"]],
  ["cp a b; cp a/c d/; cp -t e f", ["replace b", "replace d/c", "replace e/f"]],
  ["mv a b; rm -rf -- -c; touch -d now d", ["delete a", "replace b", "delete -c", "modify d"]],
  ["cd a && (cd b; rm x); rm y /z; cd -; rm w", ["delete a/b/x", "delete a/y", "delete /z", "delete w"]],
  ["cd a; sh -c 'cd b; rm x'; rm y", ["delete a/b/x", "delete a/y"]],
  ["git -C a rm x; git rm --cached y; git checkout main -- z; git restore --staged w", ["delete a/x", "modify z"]],
  ["dd if=a of=b; curl -sSLo c url; wget -qO- url", ["replace b", "replace c"]],
  ["pwsh -Command 'Set-Content -Value 1 -Path a\\b; Remove-Item -Force c'", ["replace a\\b", "delete c"]],
])("%j writes %j", (line, expected) => {
  const written = parseCommands(line).flatMap(writtenPaths);
  expect(written.map(({ how, path }) => `${how} ${path}`)).toEqual(expected);
});

test.each([
  ["cat a b | head -n 3 c; wc -l < d", ["a", "b", "c", "d"]],
  ["grep -n .env a; grep -e x b; rg -g c x d; sed -n 1p e; awk -F , 1 f", ["a", "b", "d", "e", "f"]],
  ["cd a; cp b c; source d; git show HEAD:e", ["a/b", "a/d", "a/e"]],
  ["echo a; ls b; test -f c; git check-ignore d; cat > e", []],
])("%j reads %j", (line, expected) => {
  expect(parseCommands(line).flatMap(readPaths)).toEqual(expected);
});

describe("on generated input", () => {
  const pieces = [
    ..."\"'`\\(){};&|<>#$\n\r\t =-a",
    ...["$(", "$((", "${", "<<", "<<E\n", "\nE\n", "[[ ", "]]", "case ", " in ", ";;", "esac", "for ", "function "],
    ...["sh -c ", "eval ", "sudo ", "cd ", "cp ", "sed -i ", "git ", "find -exec ", "a=", "$a", "pwsh -c "],
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" }).map((parts) => parts.join(""));

  test("any text is read without an error, and hides no command that came before it", () => {
    const text = fc.oneof(soup, fc.string({ unit: "binary" }));
    fc.assert(
      fc.property(text, fc.constantFrom("posix", "powershell"), (line, dialect) => {
        const commands = parseCommands(`first one\n${line}`, dialect);
        expect(commands[0].words).toEqual(["first", "one"]);
        for (const { path } of commands.flatMap(writtenPaths)) expect(path).not.toBe("");
      }),
      { seed: 6, numRuns: 5000 },
    );
  });

  const single = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const double = (text) => `"${text.replace(/["$`\\]/g, "\\$&")}"`;
  const bare = (text) => text.replace(/[\r\n]/g, "").replace(/\W/g, "\\$&") || "''";
  const part = fc.tuple(soup, fc.constantFrom(single, double, bare)).map(([text, quote]) => quote(text));
  const word = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(""));

  test.skipIf(process.platform === "win32")("quoted words come out as the real shell gives them", () => {
    const line = `printf '%s\\0' ${fc.sample(word, { seed: 6, numRuns: 500 }).join(" ")}`;
    const printed = spawnSync("sh", { input: line, encoding: "utf8" }).stdout.split("\0").slice(0, -1);
    expect(printed).toHaveLength(500);
    expect(parseCommands(line).map(({ words }) => words.slice(2))).toEqual([printed]);
  });

  test("a command is found under any stack of wrappers", () => {
    const wrappers = fc.constantFrom(
      (line) => `sudo -E sh -c ${single(line)}`,
      (line) => `env A=1 bash -lc ${double(line)}`,
      (line) => `true && ${line} | cat`,
      (line) => `echo "$( ${line} )"`,
      (line) => `( ${line} )`,
      (line) => `if true; then ${line}; fi`,
    );
    fc.assert(
      fc.property(fc.array(wrappers, { maxLength: 5 }), (stack) => {
        expect(run(stack.reduce((line, wrap) => wrap(line), "git push --force"))).toContain("git·push·--force");
      }),
      { seed: 6, numRuns: 500 },
    );
  });

  test.each([...pieces, "eval $(", "cd a;", "a=$a$a;", "$(cat <<E\n"])("%j repeated 20,000 times is read", (piece) => {
    expect(run(`ls\n${piece.repeat(20_000)}`)[0]).toBe("ls");
  });
});
