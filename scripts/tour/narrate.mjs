const paint = (code, text) => (process.stdout.isTTY && !process.env.NO_COLOR ? `\x1b[${code}m${text}\x1b[0m` : text);

export function say(text) {
  console.log(`\n${paint(1, `# ${text}`)}`);
}

/** Prints a command, then runs it on this terminal. */
export function demonstrate(person, ...args) {
  console.log(`\n${paint(36, `${person.name.toLowerCase()}$ tracenote ${args.join(" ")}`)}`);
  const { TERM, NO_COLOR, TZ } = process.env;
  const { status, error } = person.run(args, { stdio: "inherit", env: { TERM, NO_COLOR, TZ } });
  if (status !== 0) throw error ?? new Error(`tracenote ${args[0]} exited ${status}.`);
}

/** Prints what a hook said. */
export function quote(where, text) {
  if (!text) throw new Error(`The hook said nothing ${where}.`);
  console.log(`\n${paint(2, `${where}:`)}\n${paint(33, text.replace(/^/gm, "  "))}`);
}
