import { isAlias, isMap, isNode, isScalar, isSeq, visit, type Node, type Pair, type Scalar } from 'yaml';
import * as z from 'zod';
import { quote } from '../../src/text/text-file.js';
import { closest, suggest } from '../../src/text/suggest.js';
import type { Mistake, ParsedYaml } from './syntax.js';

export type KeyPath = (string | number)[];

/** What could be read: any value with a mistake in it is absent. */
export type Partly<Value> = Value extends (infer Item)[]
  ? (Partly<Item> | undefined)[]
  : Value extends object
    ? { [Key in keyof Value]?: Partly<Value[Key]> }
    : Value;

/** Aliases can make a small file stand for a huge one, so the work is bounded. */
const MAX_VALUES = 100_000;
const MAX_MERGE_DEPTH = 20;

function unwrap(schema: z.ZodType): z.ZodType {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault
    ? unwrap(schema.unwrap() as z.ZodType)
    : schema;
}

function fieldsOf(schema: z.ZodType): Record<string, z.ZodType> {
  const inner = unwrap(schema);
  if (inner instanceof z.ZodUnion) return fieldsOf(inner.options[0] as z.ZodType);
  if (inner instanceof z.ZodArray) return fieldsOf(inner.element as z.ZodType);
  return inner instanceof z.ZodObject ? inner.shape : {};
}

/** A union is a section, or else one text. */
const formFor = (schema: z.ZodType, node: unknown): z.ZodType =>
  schema instanceof z.ZodUnion ? (schema.options[isScalar(node) && !isEmpty(node) ? 1 : 0] as z.ZodType) : schema;

/** The sections that take `key`. */
function homesOf(key: string, schema: z.ZodType, name = ''): string[] {
  return Object.entries(fieldsOf(schema)).flatMap(([field, inner]) => [
    ...(field === key ? [name ? `under ${quote(name)}` : 'at the top level'] : []),
    ...homesOf(key, inner, field),
  ]);
}

const isEmpty = (node: unknown): boolean => !node || (isScalar(node) && !node.value && node.type === 'PLAIN');
const keyOf = ({ key }: Pair): string => (isScalar(key) && typeof key.value === 'string' ? key.value : '');

/**
 * Reads a YAML tree by a zod schema. Unlike the schema's own `parse`, it keeps all that is right, so that values can
 * be checked against each other in the same pass, and it knows the line of each.
 */
export class TreeReader<Schema extends z.ZodType> {
  readonly mistakes: Mistake[] = [];
  readonly value: Partly<z.output<Schema>> | undefined;
  private readonly lines = new Map<string, number>();
  private readonly targets = new Map<Node, Node | undefined>();
  private budget = MAX_VALUES;

  constructor(
    private readonly yaml: ParsedYaml,
    private readonly root: Schema,
  ) {
    const anchors = new Map<string, Node>();
    visit(yaml.document, {
      Node: (_, node) => {
        if (isAlias(node)) this.targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
    this.locate([], yaml.document.contents);
    this.value = this.read(root, yaml.document.contents, []) as Partly<z.output<Schema>> | undefined;
  }

  /** Whether the file has this key, be its value right or wrong. */
  has(path: KeyPath): boolean {
    return this.lines.has(path.join('/'));
  }

  /** Of the value, or else of the nearest section around it. */
  lineOf(path: KeyPath): number {
    return this.lines.get(path.join('/')) ?? (path.length > 0 ? this.lineOf(path.slice(0, -1)) : 1);
  }

  report(path: KeyPath, cause: string, line = this.lineOf(path)): undefined {
    const key = path.findLast((step) => typeof step === 'string');
    if (this.budget >= 0) this.mistakes.push({ line, message: key ? `${key}: ${cause}` : cause });
  }

  private lineOfNode(node: unknown): number | undefined {
    return isNode(node) && node.range ? this.yaml.lineAt(node.range[0]) : undefined;
  }

  private locate(path: KeyPath, node: unknown): void {
    this.lines.set(path.join('/'), this.lineOfNode(node) ?? this.lineOf(path));
  }

  private spend(path: KeyPath, values: number): boolean {
    if (this.budget - values < 0) {
      this.report(path, 'the file has too many values once its aliases (*name) are expanded. Use fewer.');
    }
    return (this.budget -= values) >= 0;
  }

  private resolve(node: unknown, path: KeyPath): unknown {
    if (!isAlias(node)) return node;
    const cause = `${quote(`*${node.source}`)} refers to no anchor. If it is meant as text, put it in 'single quotes'.`;
    return this.targets.get(node) ?? this.report(path, cause);
  }

  private read(schema: z.ZodType, written: unknown, path: KeyPath): unknown {
    const node = this.resolve(written, path);
    if (node === undefined || !this.spend(path, 1)) return undefined;
    const inner = formFor(unwrap(schema), node);
    const hint = schema.description ? ` ${schema.description}` : '';
    if (isEmpty(node)) {
      const fallback = schema.safeParse(undefined);
      const isSection = inner instanceof z.ZodObject || inner instanceof z.ZodArray;
      if (!isSection || !fallback.success) return this.report(path, `it has no value.${hint}`);
      this.lines.delete(path.join('/'));
      return fallback.data;
    }
    if (inner instanceof z.ZodObject) {
      if (isMap(node)) return this.readSection(fieldsOf(inner), node, path);
      const keys = Object.keys(inner.shape).slice(0, 3).join(', ');
      return this.report(path, `expected keys such as ${keys}, each written as "key: value".`);
    }
    if (inner instanceof z.ZodArray) {
      if (!isSeq(node)) return this.report(path, `expected a list, with "- " before each entry or in [ ].${hint}`);
      const tooFew = inner
        .safeParse(node.items.slice(0, 2).map(() => undefined))
        .error?.issues.some(({ code }) => code === 'too_small');
      if (tooFew) return this.report(path, `the list is too short.${hint}`);
      const items = node.items.map((item, index) => {
        this.locate([...path, index], item);
        return this.read(inner.element as z.ZodType, item, [...path, index]);
      });
      if (items.includes(undefined)) return items;
      // The list's own rules, on the values as they were read.
      const rules = (inner.def.checks ?? []) as z.core.$ZodCheck<unknown[]>[];
      const broken = z
        .array(z.unknown())
        .check(...rules)
        .safeParse(items)
        .error?.issues.find(({ code }) => code === 'custom');
      return broken ? this.report(path, broken.message) : items;
    }
    if (isScalar(node)) return this.readValue(inner, node, path);
    return this.report(
      path,
      "expected one value, not a list or keys. If it is meant as text, put it in 'single quotes'.",
    );
  }

  private readValue(schema: z.ZodType, { value, type, comment }: Scalar, path: KeyPath): unknown {
    if (type === 'PLAIN' && /^\d/.test(comment ?? '')) {
      return this.report(
        path,
        `"#" starts a comment, which leaves ${quote(String(value))}. Put the text in 'single quotes'.`,
      );
    }
    const result = schema.safeParse(value);
    return result.success ? result.data : this.report(path, result.error.issues[0].message);
  }

  /** A section's own entries, then those that it takes from others with `<<`. */
  private pairsOf(written: unknown, path: KeyPath, depth = 0): Pair[] {
    const node = this.resolve(written, path);
    if (node === undefined || !this.spend(path, depth > MAX_MERGE_DEPTH ? Infinity : 1)) return [];
    if (isSeq(node)) return node.items.flatMap((item) => this.pairsOf(item, path, depth + 1));
    if (!isMap(node)) return this.report(path, '"<<" takes the alias of a section, like "<<: *first".') ?? [];
    if (!this.spend(path, node.items.length)) return [];
    const pairs = new Map<string, Pair>();
    for (const pair of node.items) {
      const earlier = pairs.get(keyOf(pair));
      if (!earlier) pairs.set(keyOf(pair), pair);
      else {
        const cause = `${quote(keyOf(pair))} is already given on line ${this.lineOfNode(earlier.key)}.`;
        const advice =
          typeof path.at(-1) === 'number' ? 'If a new entry starts here, put "- " before it.' : 'Keep one.';
        this.report(path, `${cause} ${advice}`, this.lineOfNode(pair.key));
      }
    }
    const merge = pairs.get('<<');
    pairs.delete('<<');
    return [...pairs.values(), ...(merge ? this.pairsOf(merge.value, path, depth + 1) : [])];
  }

  private readSection(fields: Record<string, z.ZodType>, node: unknown, path: KeyPath): object {
    const pairs = this.pairsOf(node, path);
    const written = new Set(pairs.map(keyOf));
    const unused = Object.keys(fields).filter((key) => !written.has(key));
    const section: Record<string, unknown> = {};
    for (const pair of pairs) {
      // A misspelt key is read as the one that was meant, so that it makes one mistake and hides none.
      const key = Object.hasOwn(fields, keyOf(pair)) ? keyOf(pair) : this.reportUnknown(pair, fields, unused, path);
      if (key === undefined || key in section) continue;
      this.locate([...path, key], pair.key);
      section[key] = this.read(fields[key], pair.value, [...path, key]);
    }
    for (const key of unused.filter((name) => !(name in section))) {
      const fallback = fields[key].safeParse(undefined);
      if (fallback.success) section[key] = fallback.data;
      else this.report(path, `${quote(key)} is missing. ${fields[key].description ?? ''}`.trim());
    }
    return section;
  }

  /** Returns the key that was probably meant. */
  private reportUnknown(pair: Pair, fields: object, unused: string[], path: KeyPath): string | undefined {
    const key = keyOf(pair);
    const homes = [...new Set(homesOf(key, this.root))];
    const meant = closest(key, unused);
    let advice = suggest(key, meant ? [meant] : Object.keys(fields));
    if (/^\d/.test(key) && !pair.value) advice = 'A comma ends a value here. Write decimals with a point.';
    else if (key.includes(':')) advice = 'Put a space after the colon.';
    else if (!meant && homes.length > 0) advice = `It belongs ${homes.join(' or ')}; check its indentation.`;
    this.report(path, `${quote(key)} is not a key here. ${advice}`, this.lineOfNode(pair.key));
    return pair.value ? meant : undefined;
  }
}
