// A file that names the one process at work on something, and gives way once that process is gone.
import { randomUUID } from 'node:crypto';
import { readFileSync, realpathSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { dirname } from 'node:path';
import * as z from 'zod';
import { pauseSync } from '../../src/base/clock.js';
import { systemCodeOf } from '../../src/base/errors.js';
import { outlastingScanners, writingTo } from '../../src/base/output-file.js';
import { isRunning, showPresence, type Presence } from './process-identity.js';

// A lock that only goes stale with age would delay every resume, and could be taken from a writer that is merely
// paused. So the writer's process is looked up, and age decides only for another computer's.
const HEARTBEAT_MS = 5000;
const STALE_MS = 60_000;
/** A virus scanner, a sync program or a network share can spoil one read. */
const MAX_READS = 3;
const READ_PAUSE_MS = 50;

const ownerSchema = z.object({
  pid: z.int().positive(),
  host: z.string(),
  folder: z.string(),
  uptimeS: z.number(),
  token: z.string(),
  identity: z.string().optional(),
  /** What the process is doing, for the one that is turned away. */
  work: z.string().optional(),
});
export type Owner = z.infer<typeof ownerSchema>;

type Reading = Owner | 'missing' | 'garbled' | 'unreadable';

function readOnce(path: string): Reading {
  try {
    return ownerSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch (error) {
    const code = systemCodeOf(error);
    return code === undefined ? 'garbled' : code === 'ENOENT' ? 'missing' : 'unreadable';
  }
}

function readOwner(path: string, isExpected = false): Reading {
  for (let reads = 1; ; reads++) {
    const reading = readOnce(path);
    if (typeof reading === 'object' || (reading === 'missing' && !isExpected) || reads === MAX_READS) return reading;
    pauseSync(READ_PAUSE_MS);
  }
}

function silentMsOf(path: string): number {
  try {
    return Date.now() - statSync(path).mtimeMs;
  } catch (error) {
    return systemCodeOf(error) === 'ENOENT' ? Infinity : 0;
  }
}

const tokensHeldHere = new Set<string>();

function isAlive(owner: Owner, path: string): boolean {
  const silentMs = silentMsOf(path);
  if (owner.host !== hostname()) return silentMs < STALE_MS;
  const copied = owner.folder !== realpathSync(dirname(path));
  const rebooted = owner.uptimeS > uptime() || silentMs > uptime() * 1000 + STALE_MS;
  if (copied || rebooted) return false;
  return owner.pid === process.pid ? tokensHeldHere.has(owner.token) : isRunning(owner.pid, owner.identity);
}

/** Who holds a lock now. One that cannot be read is held, by nobody known, for as long as its heartbeat goes on. */
export function holderOf(path: string): Partial<Owner> | undefined {
  const reading = readOwner(path);
  if (typeof reading === 'object') return isAlive(reading, path) ? reading : undefined;
  return reading === 'unreadable' && silentMsOf(path) < STALE_MS ? {} : undefined;
}

export class LockFile {
  private readonly token = randomUUID();
  private readonly presence: Presence;
  private readonly heartbeat: NodeJS.Timeout;

  /** Throws what `refusal` gives if another process holds it, and `StorageError` if it cannot be written. */
  constructor(
    readonly path: string,
    refusal: (holder: Partial<Owner>) => Error,
    work?: string,
  ) {
    const { token } = this;
    const { identity } = (this.presence = showPresence(token));
    try {
      writingTo(path, () => {
        const folder = realpathSync(dirname(path));
        const us: Owner = { pid: process.pid, host: hostname(), folder, uptimeS: uptime(), token, identity, work };
        // Of two that start together, only one can create it.
        while (!this.create(us)) {
          const holder = holderOf(path);
          if (holder) throw refusal(holder);
          outlastingScanners(() => rmSync(path, { force: true }));
        }
      });
    } catch (error) {
      this.presence.withdraw();
      throw error;
    }
    tokensHeldHere.add(token);
    this.heartbeat = setInterval(() => this.touch(), HEARTBEAT_MS).unref();
  }

  /** Only a lock that stays gone, or that names another, is lost. A failed read shows neither. */
  isHeld(): boolean {
    const reading = readOwner(this.path, true);
    return typeof reading === 'object' ? reading.token === this.token : reading !== 'missing';
  }

  release(): void {
    clearInterval(this.heartbeat);
    tokensHeldHere.delete(this.token);
    try {
      if (this.isHeld()) rmSync(this.path, { force: true });
    } catch {
      // One that is left behind gives way to the next command.
    }
    this.presence.withdraw();
  }

  private create(owner: Owner): boolean {
    try {
      outlastingScanners(() => writeFileSync(this.path, JSON.stringify(owner), { flag: 'wx' }));
      return true;
    } catch (error) {
      if (systemCodeOf(error) === 'EEXIST') return false;
      throw error;
    }
  }

  private touch(): void {
    try {
      utimesSync(this.path, new Date(), new Date());
    } catch {
      // The next write reports a lock that is gone.
    }
  }
}
