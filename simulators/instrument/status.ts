/** Bits of the event status register. The 8720 and IEEE 488.2 agree on these. */
export const EVENT = {
  operationComplete: 1,
  queryError: 4,
  executionError: 16,
  syntaxError: 32,
  frontPanel: 64,
  powerOn: 128,
} as const;

const STATUS = { replyWaiting: 16, eventSummary: 32, requestingService: 64 };
const ERROR_QUEUE_LENGTH = 20;

export interface QueuedError {
  code: number;
  text: string;
  /** The bit of the event status register that it sets. */
  event: number;
}

/** Thrown inside a dialect to refuse the command at hand. */
export class Refusal extends Error {
  constructor(readonly queued: QueuedError) {
    super(queued.text);
  }
}

export class Status {
  events = 0;
  eventMask = 0;
  serviceMask = 0;
  errors: QueuedError[] = [];

  report(error: QueuedError): void {
    this.events |= error.event;
    if (this.errors.length < ERROR_QUEUE_LENGTH) this.errors.push(error);
  }

  /** Runs one command, and queues the error if it is refused. Returns whether it went through. */
  attempt(command: () => void): boolean {
    try {
      command();
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.report(error.queued);
      return false;
    }
  }

  /** Reading clears the register, apart from the `sticky` bits. */
  readEvents(sticky = 0): number {
    const { events } = this;
    this.events &= sticky;
    return events;
  }

  /** `ownBits` are those whose place depends on the dialect. */
  byte(replyWaiting: boolean, ownBits: number): number {
    const bits =
      ownBits | (replyWaiting ? STATUS.replyWaiting : 0) | (this.events & this.eventMask ? STATUS.eventSummary : 0);
    return bits | (bits & this.serviceMask ? STATUS.requestingService : 0);
  }
}
