// Replaces dist/cli with a bundle. Node takes longer to find and load several hundred small modules than most commands
// take to work. Nothing is minified, so a stack names our functions, and a comment above each part names its source.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { Script } from 'node:vm';
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';

const OUT = 'dist/cli';
const LAYOUT = 'help-layout.cjs';
const COMMON = { bundle: true, platform: 'node', target: 'node20', metafile: true, logLevel: 'warning' } as const;

/** yargs imports what lays out its help, whose Unicode patterns are slow to compile. This loads it at its first use. */
const layoutOnDemand: Plugin = {
  name: 'layout-on-demand',
  setup(bundler) {
    bundler.onResolve({ filter: /^(cliui|string-width)$/ }, ({ path, importer }) =>
      /node_modules[\\/]yargs[\\/]/.test(importer) ? { path, namespace: 'on-demand' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({
      contents: `export default (...given) => require('./${LAYOUT}')['${path}'](...given);`,
    }));
    bundler.onResolve({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({ path, external: true }));
  },
};

/** What nearly every command uses: its flags, the analysis and the printing of results. */
const CORE = [
  ...['parse-flags', 'file-flags', 'material-flags'].map((name) => `cli/flags/${name}.ts`),
  'cli/terminal/print-result.ts',
  'src/material/characterize-files.ts',
  'src/rf/pair.ts',
];

/**
 * esbuild makes a file for each set of commands that share some code, which would cut the core into dozens. It loads
 * quicker as one piece that they all import.
 */
const coreInOnePiece: Plugin = {
  name: 'core-in-one-piece',
  setup(bundler) {
    const core = CORE.map((path) => `import ${JSON.stringify(resolve(path))};`).join(' ');
    bundler.onResolve({ filter: /^\./ }, ({ path, kind, importer, resolveDir }) =>
      kind === 'dynamic-import' && !importer.includes('node_modules') && !path.endsWith('/version.js')
        ? { path: relative('.', resolve(resolveDir, path)), namespace: 'with-core' }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'with-core' }, ({ path }) => {
      const own = JSON.stringify(resolve(path));
      const hasDefault = /^export default /m.test(readFileSync(path.replace(/js$/, 'ts'), 'utf8'));
      const contents = `${core} export * from ${own}; ${hasDefault ? `export { default } from ${own};` : ''}`;
      return { contents, resolveDir: '.' };
    });
  },
};

const layout = {
  ...COMMON,
  stdin: {
    contents: `export { default as cliui } from 'cliui'; export { default as 'string-width' } from 'string-width';`,
    resolveDir: 'node_modules/yargs',
  },
  outfile: join(OUT, LAYOUT),
} satisfies BuildOptions;

// Each `import()` becomes a file of its own, so a command still loads only what it uses. The optional native packages
// are imported by a computed name, and `#page/*` and `#package` are resolved at run time: none of them is bundled.
const command = {
  ...COMMON,
  entryPoints: ['cli/main.ts'],
  outdir: OUT,
  format: 'esm',
  splitting: true,
  mainFields: ['module', 'main'],
  // For Node, rxjs offers only CommonJS, from which nothing unused can be left out.
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  define: { 'import.meta.url': 'inPackage', 'import.meta.resolve': 'require.resolve' },
  // The folder's own package.json has no `imports`, so names are resolved from the folder above.
  banner: { js: `'use strict';\nconst inPackage = require('node:url').pathToFileURL(__dirname).href;` },
  write: false,
  plugins: [layoutOnDemand, coreInOnePiece],
} satisfies BuildOptions;

/**
 * Node starts CommonJS about 20 ms sooner than modules, but esbuild can split only modules. So the few forms of import
 * and export that it writes are rewritten here. An import becomes a constant, which keeps calls between files quick.
 */
function asCommonJs(source: string): string {
  if (source.includes('__esm(')) throw new Error('A module now sets its exports late, which a constant would miss.');
  const script = source
    .replace(
      /^import (\{[^}]*\}) from (".+");$/gm,
      (_, names: string, from: string) => `const ${names.replaceAll(' as ', ': ')} = require(${from});`,
    )
    .replace(/^import (?:\* as )?([\w$]+) from (".+");$/gm, 'const $1 = require($2);')
    .replace(/^import (".+");$/gm, 'require($1);')
    .replace(/\bimport\(("\.\/.+?")\)/g, 'Promise.resolve().then(() => require($1))')
    .replace(
      /^export (\{[^}]*\});$/m,
      (_, names: string) => `module.exports = ${names.replace(/(\S+) as ([\w$]+)/g, '$2: $1')};`,
    );
  // A form that was missed fails here, and not in a command.
  new Script(script);
  return script;
}

/** The licences of the bundled packages ask that their text goes with the copy. */
function licencesOf(metafiles: Metafile[]): string {
  const folders = metafiles
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const texts = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `== ${name} ${version} ==\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}\n`;
  });
  return texts.join('\n');
}

rmSync(OUT, { recursive: true, force: true });
const built = await Promise.all([build(command), build(layout)]);
for (const { path, text } of built[0].outputFiles)
  writeFileSync(path, asCommonJs(text), { mode: text.startsWith('#!') ? 0o755 : 0o644 });
writeFileSync(join(OUT, 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(join(OUT, 'LICENSES.txt'), licencesOf(built.map(({ metafile }) => metafile)));
