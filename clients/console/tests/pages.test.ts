import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inBrowser, type Tab } from "./browser";
import { adminToken } from "./lab";

/** Presses Tab until the control with these words has the focus. */
async function tabTo(tab: Tab, words: string) {
  const focused = () => {
    const element = document.activeElement as HTMLInputElement;
    return (element.labels?.[0] ?? element).innerText;
  };
  for (let presses = 0; presses < 60; ++presses) {
    await tab.page.keyboard.press("Tab");
    if ((await tab.page.evaluate(focused)) === words) return;
  }
  assert.fail(`Tab does not reach "${words}"`);
}

void test(
  "an empty server's pages say what to do next, and the keyboard alone starts and aborts a session",
  inBrowser(async (tab, lab) => {
    await lab.start();
    const { keyboard } = tab.page;
    const use = async (words: string) => {
      await tab.sees(words);
      await tabTo(tab, words);
      await keyboard.press("Enter");
    };
    const signIn = async (token: string) => {
      await tab.page.locator("input[type=password]:focus").waitFor();
      await keyboard.type(`${token}\n`);
    };
    await tab.page.goto(lab.url);
    await signIn("wrong");
    await tab.sees("The server does not accept that token.");
    await tab.picture("sign-in");
    await signIn(adminToken);
    for (const [name, advice] of Object.entries({
      Studies: "No studies yet",
      "Live sessions": "No session is open",
      Trials: "No trials yet",
      Signatures: "No signatures yet",
      "Labs and tokens": "No labs yet",
      "Audit log": "Nothing has been done yet",
      Erasure: "Look up",
      "Quick session": "Create session",
    })) {
      await use(name);
      await tab.sees(advice);
      await tab.picture(`empty ${name}`);
    }
    await tabTo(tab, "Pseudonym, seat 1");
    await keyboard.type("P01\n");
    await use("Watch it live");
    await use("Abort");
    await keyboard.press("Escape");
    await tab.page.locator("button:focus", { hasText: "Abort" }).waitFor();
    await keyboard.press("Enter");
    await use("Abort session");
    await tab.sees("The session is over.");

    const { token, id } = await lab.json<{ token: string; id: string }>(["token", "add", "--read-only"]);
    await tab.signIn(token);
    const menu = await tab.page.getByRole("navigation", { name: "Main" }).getByRole("link").allInnerTexts();
    assert.deepEqual(menu, ["Studies", "Live sessions", "Trials", "Signatures", "Audit log"]);
    await tab.open("Live sessions");
    await lab.ask(["token", "revoke", id]);
    await tab.sees("The server does not accept that token.");
  }),
);

void test(
  "paging reaches each trial once, and a filter narrows the list and its download",
  inBrowser(async (tab, lab) => {
    const seat = `[[seat]]\nsignature = "${await lab.movement(1)}"\n`;
    const etas = Array.from({ length: 110 }, (_, i) => (i + 1) * 1e-4);
    writeFileSync(join(lab.folder, "sweep.toml"), `duration_s = 0.2\neta = [${etas.join()}]\n${seat}${seat}`);
    await lab.local(["sweep", "sweep.toml", "--db", lab.db]);
    await lab.start();
    const live = await lab.play(["--solo", "--participant", "P07", "--duration", "1"]);
    await tab.signIn(adminToken);
    await tab.open("Trials");
    const seen: string[] = [];
    for (const range of ["1 to 50", "51 to 100", "101 to 111"]) {
      if (seen.length > 0) await tab.follow("Older");
      await tab.page.getByText(range, { exact: true }).waitFor();
      seen.push(...(await tab.page.locator("tbody a").evaluateAll((links) => links.map((a) => a.outerHTML))));
    }
    assert.equal(new Set(seen).size, 111);
    await tab.follow("Newer");
    await tab.sees("51 to 100");
    await tab.fill("Participant", "P08");
    await tab.press("Filter");
    await tab.sees("No trial matches");
    await tab.fill("Participant", "P07");
    await tab.press("Filter");
    await tab.page.getByText("1 to 1", { exact: true }).waitFor();
    const metrics = (await tab.download("metrics")).bytes.toString();
    assert.equal(metrics, await lab.local(["analyze", "--db", lab.db, "--trial", live, "--csv"]));
  }),
);
