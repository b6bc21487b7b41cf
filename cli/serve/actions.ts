// All that a browser can ask for. No action holds a path, a setting of the bench or a command for an instrument.
import * as z from 'zod';

const MAX_NOTE_LENGTH = 2000;
const MAX_LINE_LENGTH = 200;

const line = z.string().max(MAX_LINE_LENGTH);
/** A place in a list, as a form sends it. */
const place = z
  .string()
  .regex(/^\d{1,4}$/)
  .transform(Number);
const action = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.strictObject({ action: z.literal(name), id: line, ...shape });

export const actionSchema = z.discriminatedUnion('action', [
  action('answer', { choice: line, note: z.string().max(MAX_NOTE_LENGTH).optional(), text: line.optional() }),
  action('watch', { on: z.enum(['yes', 'no']) }),
  action('stop', {}),
  action('retry', {}),
  action('calibrate', {
    how: z.enum(['continue', 'again', 'check', 'redo']),
    board: place.optional(),
    step: place.optional(),
  }),
  action('measure', { how: z.enum(['series', 'one']), board: place, lot: line.optional() }),
  action('run', { every: line, until: line.optional(), board: place.optional() }),
]);

export type Action = z.infer<typeof actionSchema>;
export type ActionOf<Name> = Extract<Action, { action: Name }>;

/** The action names a question, or work, that is no longer the open one. */
export class StaleAction extends Error {
  constructor() {
    super('That was answered already, perhaps in another browser. The page shows where things stand now.');
  }
}
