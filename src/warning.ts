/** A doubt about a result. `code` is stable and kebab-case, for programs; `message` is for people. */
export interface Warning {
  code: string;
  message: string;
}
