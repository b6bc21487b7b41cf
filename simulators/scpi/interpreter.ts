import type { Dialect, Output } from '../instrument/bus-interface.js';
import { bytesOf, InputBuffer } from '../instrument/input-buffer.js';
import type { Reply } from '../instrument/reply-faults.js';
import { EVENT, Refusal, Status } from '../instrument/status.js';
import { Call } from './call.js';
import { ERRORS } from './errors.js';
import { headerPattern, takeMessage, type Unit } from './syntax.js';

export interface Command {
  set?: (call: Call) => void;
  query?: (call: Call) => string | number | boolean | Reply;
  /** It does not run until no sweep is under way. */
  waits?: 'set' | 'query';
}

/** By header, in the notation of `headerPattern`. */
export type Commands = Record<string, Command>;

export interface ScpiInstrument {
  identity: string;
  commands: Commands;
  /** Writes `+0` for 0, as Keysight does. */
  signedNumbers?: boolean;
  busy?: () => boolean;
  afterCommand?: () => void;
}

const ERROR_QUEUED = 4;

/** IEEE 488.2 message exchange and status, for any table of commands. */
export class ScpiInterpreter implements Dialect {
  readonly status = new Status();
  private readonly table: { pattern: RegExp; command: Command }[];
  private readonly input = new InputBuffer();
  /** What is left of the message at hand, the path that its headers continue from, and its replies so far. */
  private message?: { units: Unit[]; path: string; replies: Reply[] };
  private completionWanted = false;
  private running = false;

  constructor(
    private readonly output: Output,
    private readonly instrument: ScpiInstrument,
  ) {
    const commands = { ...this.commonCommands(), ...instrument.commands };
    this.table = Object.entries(commands).map(([header, command]) => ({ pattern: headerPattern(header), command }));
  }

  receive(bytes: Uint8Array, end: boolean): void {
    if (!this.input.append(bytes, end)) this.status.report(ERRORS.tooMuchData);
    this.resume();
  }

  clear(): void {
    this.input.clear();
    this.message = undefined;
    this.completionWanted = false;
  }

  statusByte(): number {
    return this.status.byte(this.output.replyWaiting, this.status.errors.length > 0 ? ERROR_QUEUED : 0);
  }

  askedToTalk(): void {
    if (!this.message) this.status.report(ERRORS.unterminated);
  }

  /** Runs what can run. Call it when a sweep ends. */
  resume(): void {
    if (this.running) return;
    this.running = true;
    try {
      do this.noteCompletion();
      while (this.step());
    } finally {
      this.running = false;
    }
  }

  private get busy(): boolean {
    return this.instrument.busy?.() ?? false;
  }

  private noteCompletion(): void {
    if (!this.completionWanted || this.busy) return;
    this.completionWanted = false;
    this.status.events |= EVENT.operationComplete;
  }

  /** Returns false when there is nothing to do but wait. */
  private step(): boolean {
    const { message } = this;
    if (!message) return this.beginMessage();
    const unit = message.units.at(0);
    if (!unit) {
      this.message = undefined;
      this.sendReplies(message.replies);
      return true;
    }
    const form = unit.header.endsWith('?') ? 'query' : 'set';
    const name = unit.header.replace(/\?$/, '');
    // Without a leading colon, a header continues from the one before it.
    const header = name.startsWith(':') ? name : `${name.startsWith('*') ? '' : message.path}:${name}`;
    const entry = this.table.find(({ pattern, command }) => command[form] && pattern.test(header));
    if (entry?.command.waits === form && this.busy) return false;
    message.units.shift();
    if (!name.startsWith('*')) message.path = header.slice(0, header.lastIndexOf(':'));
    if (!entry) {
      this.status.report(ERRORS.undefinedHeader);
      message.units = [];
      return true;
    }
    const suffixes = (entry.pattern.exec(header) ?? []).slice(1).map((digits) => Number(digits || 1));
    this.status.attempt(() => this.execute(entry.command, form, new Call(suffixes, unit.parameters), message.replies));
    this.instrument.afterCommand?.();
    return true;
  }

  private beginMessage(): boolean {
    const units = takeMessage(this.input);
    if (!units) return false;
    if (units.length > 0 && this.output.replyWaiting) {
      this.output.discardReply();
      this.status.report(ERRORS.interrupted);
    }
    this.message = { units, path: '', replies: [] };
    return true;
  }

  private execute(command: Command, form: 'set' | 'query', call: Call, replies: Reply[]): void {
    const value = command[form]?.(call);
    if (call.remaining > 0) throw new Refusal(ERRORS.extraParameter);
    if (form === 'set' || value === undefined) return;
    replies.push(typeof value === 'object' ? value : { bytes: bytesOf(this.format(value)), array: false });
  }

  private format(value: string | number | boolean): string {
    if (typeof value === 'string') return value;
    if (typeof value === 'boolean' || !this.instrument.signedNumbers) return String(Number(value));
    return Number.isInteger(value) && Math.abs(value) <= 2e5 ? `${value < 0 ? '' : '+'}${value}` : signedNumber(value);
  }

  private sendReplies(replies: Reply[]): void {
    if (replies.length === 0) return;
    const parts = replies.flatMap(({ bytes }, i) => [bytes, bytesOf(i < replies.length - 1 ? ';' : '\n')]);
    this.output.reply({ bytes: Buffer.concat(parts), array: replies.some(({ array }) => array) });
  }

  private commonCommands(): Commands {
    const { status } = this;
    const clearStatus = (): void => {
      status.events = 0;
      status.errors = [];
      this.completionWanted = false;
    };
    const nextError = (): string => {
      const { code, text } = status.errors.shift() ?? { code: 0, text: 'No error' };
      return `${this.format(code)},"${text}"`;
    };
    return {
      '*IDN': { query: () => this.instrument.identity },
      '*CLS': { set: clearStatus },
      '*ESR': { query: () => status.readEvents() },
      '*STB': { query: () => this.statusByte() },
      '*ESE': { set: (call) => (status.eventMask = call.integer(0, 255)), query: () => status.eventMask },
      '*SRE': { set: (call) => (status.serviceMask = call.integer(0, 255)), query: () => status.serviceMask },
      '*OPC': { set: () => (this.completionWanted = true), query: () => 1, waits: 'query' },
      '*WAI': { set: () => undefined, waits: 'set' },
      'SYSTem:ERRor[:NEXT]': { query: nextError },
      'SYSTem:ERRor:COUNt': { query: () => status.errors.length },
    };
  }
}

/** As in `+2.00000000000E+010`. */
export function signedNumber(value: number): string {
  const [mantissa, exponent] = value.toExponential(11).split('e');
  return `${value < 0 ? '' : '+'}${mantissa}E${exponent[0]}${exponent.slice(1).padStart(3, '0')}`;
}
