import { join } from "node:path";
import { makePerson } from "../scratch/person.mjs";
import { playSession } from "../scratch/played-session.mjs";
import { publish } from "../scratch/team.mjs";
import { demonstrate, quote, say } from "./narrate.mjs";

export async function overlapStory(folder, ana) {
  say("Ana turns sharing on and pushes. Ben only clones.");
  demonstrate(ana, "init", "--share");
  const ben = makePerson({ name: "Ben", home: join(folder, "ben"), clone: publish(ana, join(folder, "shop.git")) });

  say(
    "Ana's Claude Code changes total(). Nothing is committed. Syncing happens by itself; the tour just does not wait.",
  );
  const hers = playSession(ana, "claude");
  await hers.start();
  await hers.prompt("Round the cart total to whole cents");
  await hers.edit("src/cart.js", "item.price * item.quantity", "Math.round(item.price * item.quantity * 100) / 100");
  demonstrate(ana, "sync");

  say("Ben starts Copilot CLI in his own clone.");
  const his = playSession(ben, "copilot");
  quote("on Ben's screen", (await his.start()).notice);
  demonstrate(ben, "sync");
  demonstrate(ben, "who");

  say("His agent is about to change the same line. The edit is stopped once.");
  await his.prompt("Add 20% tax");
  const addTax = () => his.edit("src/cart.js", ", 0);", ", 0) * 1.2;");
  const stopped = await addTax();
  quote("on Ben's screen", stopped.notice);
  quote("to Ben's model", stopped.denied);

  say("The model has read the warning, and its retry goes through.");
  await his.answer("Ana is changing the same line. Shall I go ahead?");
  await his.prompt("Yes, go ahead");
  await addTax();
  console.log(`\n${ben.git("diff", "--stat")}`);
  demonstrate(ben, "overlap");
  await his.answer("The total now includes 20% tax.");
  await his.end();
  ben.tracenote("sync");
  ana.tracenote("sync");
  demonstrate(ana, "threads");
  return ben;
}
