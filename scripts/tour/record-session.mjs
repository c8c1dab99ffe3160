import { join } from "node:path";
import { makePerson } from "../scratch/person.mjs";
import { playSession } from "../scratch/played-session.mjs";
import { demonstrate, say } from "./narrate.mjs";

const TEST = `import { total } from "./src/cart.js";
const sum = total([{ price: 5, quantity: 2 }]);
console.log(sum === 10 ? "1 test passed" : \`expected 10, got \${sum}\`);
process.exitCode = sum === 10 ? 0 : 1;
`;

export async function recordSession(folder) {
  const ana = makePerson({ name: "Ana", home: join(folder, "ana") });
  ana.write("package.json", { type: "module" });
  ana.write("test.js", TEST);
  say("Ana installs the hooks in a sample repo.");
  demonstrate(ana, "init");

  say("A scripted Claude Code session runs through those hooks. Its prompt holds a password, which is never stored.");
  const session = playSession(ana, "claude");
  await session.start();
  await session.prompt("Make the cart total respect quantity. Staging is postgres://ana:hunter2@db/shop");
  await session.read("src/cart.js");
  await session.shell("node test.js");
  await session.edit("src/cart.js", "item.price", "item.price * item.quantity");
  await session.shell("node test.js");
  await session.answer("total() now multiplies each price by its quantity, and the test passes.");
  await session.end();
  demonstrate(ana, "list");
  demonstrate(ana, "show", session.id.slice(0, 8));
  return ana;
}
