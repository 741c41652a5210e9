import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inLab } from "./lab";

void test(
  "analyze gives the same through a server as on its file",
  inLab(async (lab) => {
    await lab.start();
    for (const seed of [1, 2]) await lab.ask(["signature", "import", await lab.movement(seed), "--name", `s${seed}`]);
    const id = await lab.play(["--signature", "s1", "--participant", "P01", "--duration", "4"]);
    const local = (words: string[]) => lab.local(["analyze", "--db", lab.db, ...words]);
    for (const words of [
      ["--trial", id],
      ["--trial", id, "--json", "--seats", "2,1", "--emd-bins", "50", "--phase-band", "0.2,0.9"],
      ["--trial", id, "--csv", "--own-signature", "1=s2"],
      ["--participant", "P01"],
      ["--json"],
      ["--matrix"],
    ]) {
      assert.equal(await lab.ask(["analyze", ...words]), await local(words), words.join(" "));
    }

    const outputs = (stem: string) => ["--out", `${stem}.json`, "--report", `${stem}.html`, "--figures", stem];
    await lab.ask(["analyze", "--trial", id, ...outputs("far")]);
    await local(["--trial", id, ...outputs("near")]);
    const read = (name: string) => readFileSync(join(lab.folder, name), "utf8");
    const figures = readdirSync(join(lab.folder, "near")).map((name) => `/${name}`);
    assert.ok(figures.length > 0);
    for (const ending of [".json", ".html", ...figures]) assert.equal(read(`far${ending}`), read(`near${ending}`));

    await assert.rejects(lab.ask(["analyze", "--participant", "P09", "--out", "none.csv"]), /no trial matches/);
    assert.ok(!existsSync(join(lab.folder, "none.csv")));
    await lab.ask(["analyze", "--store"]);
    const stored = execFileSync("sqlite3", [lab.db, "SELECT DISTINCT trial_id FROM analyses"]);
    assert.equal(stored.toString(), `${id}\n`);
  }),
);

void test(
  "the signatures' map keeps the distance between two",
  inLab(async (lab) => {
    await lab.start();
    assert.deepEqual((await lab.json<{ points: unknown[] }>(["signature", "map"])).points, []);
    const files = [await lab.movement(1), await lab.movement(2)];
    await lab.ask(["signature", "import", ...files]);
    const [a, b] = (await lab.json<{ points: { x: number; y: number }[] }>(["signature", "map"])).points;
    assert.ok(a && b);
    const [first = [], second = []] = files.map((file) =>
      readFileSync(join(lab.folder, file), "utf8")
        .trim()
        .split("\n")
        .slice(2)
        .map((row) => Number(row.split(",")[2]))
        .sort((x, y) => x - y),
    );
    // For equally many velocities the EMD is the mean distance between them in order, over the range's length of 7.
    const emd = first.reduce((sum, v, i) => sum + Math.abs(v - (second[i] ?? NaN)), 0) / first.length / 7;
    assert.ok(Math.abs(Math.hypot(a.x - b.x, a.y - b.y) / emd - 1) < 1e-6);
  }),
);
