import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { AnalyzerIdentity, Stimulus } from '../../drivers/common/vna.js';
import { InputError, StorageError } from '../../src/base/errors.js';
import { writeOutputFile, writeOutputFolder, writingTo } from '../../src/base/output-file.js';
import { formatTouchstone } from '../../src/formats/touchstone/write.js';
import type { TwoPort } from '../../src/rf/two-port.js';
import { AppendFile } from './append-file.js';
import { readTextFile } from '../../src/text/text-file.js';
import { JOURNAL, MANIFEST, STAGED, STAGING } from './layout.js';
import { SessionLock } from './lock.js';
import { assertSession, SESSION_FORMAT, SessionReader, sha256 } from './reader.js';
import type { JournalRecord, StoredFile } from './records.js';

const manifest = (fields: object): string => `${JSON.stringify({ format: SESSION_FORMAT, ...fields }, null, 2)}\n`;

/** Starts a session in `folder`, unless it has one. It refuses a folder that holds anything but `allowed`. */
export function createSession(folder: string, allowed: (name: string) => boolean = () => false): void {
  if (existsSync(join(folder, MANIFEST))) return;
  if (existsSync(folder)) {
    if (!statSync(folder).isDirectory()) throw new InputError(`${folder} is a file. Name a new or empty folder.`);
    const other = readdirSync(folder).find(
      (name) => !name.startsWith('.') && !name.startsWith(MANIFEST) && !allowed(name),
    );
    if (other)
      throw new InputError(
        `${folder} is no session, and holds other files such as ${other}. Name a new or empty folder.`,
      );
  }
  writeOutputFile(join(folder, MANIFEST), manifest({}));
}

/** The one writer of a session. A file is whole and synced before the journal line that names it. */
export class SessionWriter extends SessionReader {
  private readonly journal: AppendFile;
  private failure?: StorageError;

  private constructor(
    folder: string,
    private readonly lock: SessionLock,
  ) {
    super(folder);
    this.clearStaging();
    this.migrate();
    this.journal = new AppendFile(this.pathOf(JOURNAL), this.journalBytes);
  }

  /** An earlier linkpath then says that the session is too new for it, and not that its journal is damaged. */
  private migrate(): void {
    const { format, ...fields } = JSON.parse(readTextFile(this.pathOf(MANIFEST))) as { format: number };
    if (format < SESSION_FORMAT) this.writeFile(MANIFEST, manifest(fields));
  }

  static open(folder: string): SessionWriter {
    assertSession(folder);
    const lock = new SessionLock(folder);
    try {
      return new SessionWriter(folder, lock);
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  /** Whether the disk has refused a write. Nothing more is written then: replay could not follow past that point. */
  get failed(): boolean {
    return this.failure !== undefined;
  }

  /** Runs a write that must not follow a failed one. */
  guarded(write: () => void): void {
    if (this.failure) throw this.failure;
    try {
      this.lock.assertHeld();
      write();
    } catch (error) {
      if (error instanceof StorageError) this.failure = error;
      throw error;
    }
  }

  append(record: JournalRecord): void {
    const line = JSON.stringify(record);
    this.guarded(() => this.journal.append(`${line}\n`));
    // As a reader will have it. That also takes half the memory: V8 gives each object built by spreading its own shape.
    this.state.apply(JSON.parse(line) as JournalRecord);
  }

  writeManifest(analyzer: AnalyzerIdentity, { segments, ifBandwidthHz, powerDbm, averages }: Stimulus): void {
    this.writeFile(MANIFEST, manifest({ analyzer, settings: { segments, ifBandwidthHz, powerDbm, averages } }));
  }

  writeFile(relative: string, content: string): void {
    this.guarded(() => writeOutputFile(this.pathOf(relative), content, this.pathOf(STAGED)));
  }

  /** The folder appears with all its files, or not at all. */
  writeFolder(relative: string, files: Record<string, string>): void {
    this.guarded(() => writeOutputFolder(this.pathOf(relative), files, this.pathOf(STAGED)));
  }

  storeRaw(path: string, content: string): StoredFile {
    this.writeFile(path, content);
    return { path, sha256: sha256(content) };
  }

  storeSweep(path: string, sweep: TwoPort, what: string): StoredFile {
    const notes = {
      planes: "the analyzer's receivers",
      reference: 'none: these are uncorrected ratios',
      comments: [what],
    };
    return this.storeRaw(path, formatTouchstone(sweep, notes));
  }

  close(): void {
    try {
      this.journal.close();
      this.clearStaging();
    } finally {
      this.lock.release();
    }
  }

  private clearStaging(): void {
    const staging = this.pathOf(STAGING);
    writingTo(staging, () => rmSync(staging, { recursive: true, force: true }));
  }
}
