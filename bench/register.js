// Lets Node.js run the TypeScript of bench/, scripts/ and test/ as it is.
const { transformFileSync } = require('@swc/core');

require.extensions['.ts'] = (module, path) => {
  const options = {
    jsc: { parser: { syntax: 'typescript' }, target: 'es2023' },
    module: { type: 'commonjs' },
  };
  module._compile(transformFileSync(path, options).code, path);
};
