/** The folder of the install that e2e/installs/<name>.json describes. Write the name literally: run.mjs looks for it. */
export function installed(name) {
  const dir = JSON.parse(process.env.E2E_INSTALLS ?? "{}")[name];
  if (!dir) throw new Error(`"${name}" is not installed. Run these tests with \`npm run test:real\`.`);
  return dir;
}
