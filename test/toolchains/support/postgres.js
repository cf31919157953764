import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { emptyFolder } from "../../support/scratch.js";

const DEBIAN = "/usr/lib/postgresql";

/** The folder of the server's programs. Debian keeps them off the PATH. */
function findPrograms() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [...versions.map((version) => join(DEBIAN, version, "bin")), ...process.env.PATH.split(delimiter)];
  const found = folders.find((folder) => ["initdb", "postgres"].every((name) => existsSync(join(folder, name))));
  if (found) return found;
  throw new Error(
    'These tests need PostgreSQL 14 or later. Run "apt-get install postgresql", or put initdb and postgres on the PATH.',
  );
}

/** PostgreSQL refuses to run as root. */
function unprivilegedUser() {
  if (process.getuid() !== 0) return undefined;
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
  return { uid, gid };
}

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Runs its arguments, and interrupts them when its input ends. So the server stops even if the test is killed. */
const UNTIL_INPUT_ENDS = 'exec 3<&0; (read -r _ <&3; kill -INT $$) >/dev/null 2>&1 & exec "$@"';

/** A new cluster in a temporary folder, which listens on loopback only and has a password of its own. */
export async function startCluster() {
  const programs = findPrograms();
  const folder = emptyFolder();
  const user = unprivilegedUser();
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: "C" } };

  const password = randomUUID();
  writeFileSync(join(folder, "password"), password);
  if (user) chownSync(join(folder, "password"), user.uid, user.gid);
  const access = ["--username=test", "--auth=password", "--pwfile=password"];
  execFileSync(join(programs, "initdb"), ["--pgdata=data", "--encoding=UTF8", "--no-sync", ...access], options);

  const port = await freePort();
  const settings = ["--listen_addresses=127.0.0.1", `--port=${port}`, "--unix_socket_directories=", "--fsync=off"];
  const command = [join(programs, "postgres"), "-D", "data", ...settings];
  const server = spawn("sh", ["-c", UNTIL_INPUT_ENDS, "sh", ...command], options);
  const stopped = once(server, "close");
  let log = "";
  await new Promise((resolve, reject) => {
    server.stderr.on("data", (chunk) => {
      log += chunk;
      if (log.includes("ready to accept connections")) resolve();
    });
    stopped.then(() => reject(new Error(`PostgreSQL did not start:\n${log}`)), reject);
  });
  server.stderr.removeAllListeners("data").resume();

  return {
    urlOf: (database) => `postgres://test:${password}@127.0.0.1:${port}/${database}`,
    async stop() {
      server.stdin.end();
      await stopped;
    },
  };
}
