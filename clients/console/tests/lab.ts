import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

export const adminToken = "a-token-for-tests";

const programs = process.env.MIRRORLAB_PROGRAMS ?? "";

export interface Running {
  process: ChildProcess;
  log: () => string;
  /** Rejects, with the log, unless it exits with 0. */
  endsWell: () => Promise<void>;
}

/** A real server on a file of its own, and the real programs around it. */
export class Lab {
  readonly folder = mkdtempSync(join(tmpdir(), "mirrorlab-console-"));
  readonly db = join(this.folder, "lab.db");
  url = "";
  address = "";
  fingerprint = "";
  private readonly children: ChildProcess[] = [];

  private environment(token: string) {
    const { PATH, LANG } = process.env;
    const pinned = this.fingerprint ? { MIRRORLAB_FINGERPRINT: this.fingerprint } : {};
    return { PATH, LANG, HOME: this.folder, SDL_VIDEODRIVER: "dummy", MIRRORLAB_TOKEN: token, ...pinned };
  }

  run(program: string, words: string[]): Running {
    const child = spawn(join(programs, program), words, {
      cwd: this.folder,
      env: this.environment(adminToken),
      stdio: ["ignore", "ignore", "pipe"],
    });
    this.children.push(child);
    let log = "";
    child.stderr.on("data", (piece: Buffer) => (log += piece.toString()));
    const closed = once(child, "close");
    const endsWell = async () => {
      await closed;
      if (child.exitCode !== 0) throw new Error(`${program} failed:\n${log}`);
    };
    return { process: child, log: () => log, endsWell };
  }

  async start({ tls = false, more = [] as string[] } = {}): Promise<Running> {
    if (tls) await this.local(["certificate", "localhost", "--out", "lab"]);
    const server = this.run("mirrorlab-server", [
      ...["--db", this.db, "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", ...more],
      ...(tls ? ["--tls-cert", "lab.crt", "--tls-key", "lab.key"] : []),
    ]);
    while (!/listening on .*\n/.test(server.log())) {
      if (server.process.exitCode !== null) await server.endsWell();
      await sleep(20);
    }
    const logged = (pattern: RegExp) => pattern.exec(server.log())?.[1] ?? "";
    this.url = logged(/the console is at (\S+)/);
    this.address = logged(/listening on ([\d.:]+)/);
    this.fingerprint = logged(/fingerprint is (\S+)/);
    return server;
  }

  /** The standard output of `mirrorlab WORDS`. */
  async local(words: string[], token = adminToken): Promise<string> {
    const options = { cwd: this.folder, env: this.environment(token), maxBuffer: 1 << 28 };
    return (await promisify(execFile)(join(programs, "mirrorlab"), words, options)).stdout;
  }

  ask(words: string[], token = adminToken) {
    return this.local([...words, "--server", this.address], token);
  }

  async json<Reply>(words: string[], token = adminToken) {
    return JSON.parse(await this.ask([...words, "--json"], token)) as Reply;
  }

  /** A file of synthetic movement. */
  async movement(seed: number): Promise<string> {
    await this.local(["synthesize", "--seed", String(seed), "--out", `movement${seed}.csv`]);
    return `movement${seed}.csv`;
  }

  /** Runs a command as the console hands it out, with synthetic movement for the Leap and a script for the keys. */
  async station(command: string, seed: number): Promise<Running> {
    const [program = "", ...words] = command.replaceAll('"', "").split(" ");
    const source = `replay:${await this.movement(seed)}`;
    return this.run(program, [
      ...words.map((word) => (word === "leap" ? source : word)),
      ...(program === "mirrorlab-display" ? ["--rehearse", "4"] : []),
    ]);
  }

  /** Plays a session without displays, and gives its first trial's id. */
  async play(words: string[], token = adminToken): Promise<string> {
    const created = await this.json<{ invitations: string[]; trials: string[] }>(
      ["session", "create", "--headless", "--countdown", "0.3", ...words],
      token,
    );
    const stations = created.invitations.map(async (invitation, i) =>
      (await this.station(`mirrorlab-capture --join ${invitation} --source leap`, 50 + i)).endsWell(),
    );
    await Promise.all(stations);
    return created.trials[0] ?? "";
  }

  async stop() {
    const alive = this.children.filter((child) => child.exitCode === null && child.signalCode === null);
    await Promise.all(alive.map((child) => (child.kill("SIGKILL"), once(child, "close"))));
    rmSync(this.folder, { recursive: true });
  }
}

/** A test's body, with a lab that lasts as long as it does. */
export const inLab = (body: (lab: Lab) => Promise<void>) => async () => {
  const lab = new Lab();
  try {
    await body(lab);
  } finally {
    await lab.stop();
  }
};
