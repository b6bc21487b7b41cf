import type { Clock } from '../../src/clock.js';
import type { Deadline } from './deadline.js';

const REPLY_WAITING = 1 << 4;
/** How long to poll an instrument that has never shown the bit; those older than IEEE 488.2 may have none. */
const TRIAL_MS = 200;
const POLLS_WITHOUT_PAUSE = 3;
/** A pause is this share of the wait so far, which bounds what polling adds to a sweep. */
const PAUSE_SHARE = 0.01;
const LONGEST_PAUSE_MS = 50;

/**
 * Waits for a reply by serial poll, which leaves the bus free and can be given up at any moment. It only shortens
 * the read that follows: it returns without a verdict if polls fail, or once half of the time has gone.
 */
export class ReplyWatch {
  private hasShownBit = false;

  constructor(private readonly clock: Clock) {}

  async wait(poll: () => Promise<number | undefined>, deadline: Deadline): Promise<void> {
    const startMs = this.clock.monotonicMs();
    const patienceMs = Math.min(deadline.leftMs() / 2, this.hasShownBit ? Infinity : TRIAL_MS);
    for (let polls = 1; ; polls++) {
      const status = await poll();
      if (status === undefined) return;
      if (status & REPLY_WAITING) {
        this.hasShownBit = true;
        return;
      }
      const waitedMs = this.clock.monotonicMs() - startMs;
      if (waitedMs >= patienceMs) return;
      if (polls < POLLS_WITHOUT_PAUSE) continue;
      await this.clock.sleep(Math.min(Math.max(1, waitedMs * PAUSE_SHARE), LONGEST_PAUSE_MS), deadline.signal);
    }
  }
}
