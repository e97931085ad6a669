root: true
extends: eslint:recommended
parserOptions: {ecmaVersion: 2022}
env: {es6: true, node: true}
globals: {globalThis: readonly, BigInt: readonly}
rules:
  eqeqeq: error
  max-len: [error, {code: 100}]
  no-var: error
  prefer-const: error
  semi: error
  # Traces mark their parts with control characters, which no quoted text can hold.
  no-control-regex: "off"
overrides:
  - files: [passes/export/html/*.js]
    env: {browser: true, node: false}
