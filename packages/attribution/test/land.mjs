/** Brings a branch onto the remote's main by a `squash` on the server, or by `rebase`, `cherry-pick` or `merge`. */
export function land(landing, author, server, branch) {
  const run = (person, ...commands) => {
    for (const command of commands) person.git(...command.split(" "));
  };
  if (landing === "squash") {
    run(author, `push -q origin ${branch}`, "checkout -q main");
    run(
      server,
      "pull -q --ff-only",
      `merge -q --squash origin/${branch}`,
      "commit -qm Squashed",
      `push -q origin main :${branch}`,
    );
  } else {
    const base = author.git("rev-parse", "main");
    run(author, "checkout -q main", "pull -q --ff-only");
    if (landing === "rebase")
      run(author, `rebase -q main ${branch}`, "checkout -q main", `merge -q --ff-only ${branch}`);
    else
      run(
        author,
        landing === "merge"
          ? `merge -q --no-edit ${branch}`
          : `cherry-pick --keep-redundant-commits ${base}..${branch}`,
      );
    run(author, "push -q");
  }
  run(author, `branch -qD ${branch}`);
}
