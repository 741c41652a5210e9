import assert from "node:assert/strict";
import { test } from "node:test";
import { inBrowser } from "./browser";
import { adminToken } from "./lab";

const markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";
const formula = "=1+1";
const sql = "'; DROP TABLE trials; --";

void test(
  "names that look like code stay text in pages, reports, tables and file names",
  inBrowser(async (tab, lab) => {
    await lab.start();
    const labName = "<script>=1+1'; DROP";
    const { token } = await lab.json<{ token: string }>(["lab", "add", labName]);
    await lab.ask(["token", "add", "--label", markup], token);
    for (const [i, name] of ["<script>", formula, sql].entries()) {
      await lab.ask(["signature", "import", await lab.movement(i + 1), "--name", name, "--participant", markup], token);
    }
    const people = ["--participant", markup, "--participant", formula];
    await lab.play(["--humans", "2", ...people, "--dyad", sql, "--duration", "3"], token);

    /** Each text is there to be read, and none has become an element. */
    const showsAsText = async (...texts: string[]) => {
      for (const text of texts) await tab.sees(text);
      assert.equal(await tab.page.locator("body script, img[src=x]").count(), 0);
    };
    await tab.signIn(token);
    await tab.follow("Load a study");
    await tab.fill(
      "The study's text",
      `name = "${labName}"\ndescription = "${markup}"\n[[block]]\nname = "${formula}"\nrole = "solo"\n`,
    );
    await tab.press("Check and load");
    await tab.heading(labName);
    await showsAsText(markup, formula);
    await tab.press("Start a session");
    await tab.fill("Pseudonym, station 1", sql);
    await tab.confirm("Create session");
    await showsAsText(sql);
    await tab.press("Close");
    const table = await tab.download("");
    assert.equal(table.name, "_script_1_1_DROP.csv");
    assert.ok(table.bytes.includes(`'${formula}`) && table.bytes.includes(sql));
    assert.doesNotMatch(table.bytes.toString(), /(^|,)"?=/m);
    await tab.open("Live sessions");
    await showsAsText(sql);
    await tab.open("Signatures");
    await tab.page.getByRole("img", { name: "Map of 3 signatures" }).waitFor();
    await showsAsText(markup, formula, sql);

    await tab.signIn(adminToken);
    await showsAsText(labName, markup);
    for (const name of ["Labs and tokens", "Audit log"]) {
      await tab.open(name);
      await showsAsText(labName);
    }
    await tab.open("Erasure");
    await tab.fill("Pseudonym", `${markup}!`);
    await tab.press("Look up");
    await tab.page.getByRole("alert").waitFor();
    await showsAsText();
    await tab.open("Trials");
    await tab.fill("Dyad", sql);
    await tab.press("Filter");
    await tab.sees("1 to 1");
    await showsAsText(`${markup} + ${formula}`, labName);
    await tab.follow(/#1/);
    await tab.report.getByText(markup).first().waitFor();
    assert.equal(await tab.report.locator("script, img[src=x]").count(), 0);
    await showsAsText(markup, formula, sql);
    await tab.picture("odd-names");
    assert.doesNotMatch((await tab.download("metrics")).bytes.toString(), /(^|,)"?=/m);
    assert.equal((await lab.json<unknown[]>(["trials"])).length, 2);
  }),
);
