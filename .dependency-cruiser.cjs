const mayNotImport = (from, to) => ({
  name: `${from}-imports-one-way`,
  severity: 'error',
  from: { path: `^${from}/` },
  to: { path: `^(${to.join('|')})/` },
});

module.exports = {
  forbidden: [
    mayNotImport('src', ['cli', 'procedures', 'drivers', 'simulators']),
    mayNotImport('drivers', ['cli', 'procedures', 'simulators']),
    mayNotImport('simulators', ['cli', 'procedures', 'drivers']),
    mayNotImport('procedures', ['cli', 'simulators']),
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
