// Compiles each module of web/page/ by itself, so that the server can give a page just those that its rules need.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { build } from 'vite';
import { ROOT } from './run.mjs';

const SOURCES = join(ROOT, 'web/page');
const REQUIRE = /require\((["'`])(\.[^"'`]+)\1\)/g;
/** The code stands inside a script element, in a page of any charset. */
const UNFIT_FOR_A_PAGE = /<\/?script|<!--/i;

function nameOf(fileName) {
  return fileName.replace(/^web\/page\//, '').replace(/\.js$/, '');
}

function toAscii(code) {
  return code.replace(/[^\n\t -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function describe({ fileName, code, imports }) {
  const unfit = UNFIT_FOR_A_PAGE.exec(code);
  if (unfit) throw new Error(`${fileName} holds "${unfit[0]}", which could end its script element`);
  const byName = (_call, _quote, path) => `require("${nameOf(posix.join(posix.dirname(fileName), path))}")`;
  const linked = code.replace(REQUIRE, byName);
  return [nameOf(fileName), { code: toAscii(linked.trim()), needs: imports.map(nameOf) }];
}

export async function buildPageModules(path) {
  const input = readdirSync(SOURCES, { recursive: true })
    .filter((name) => /(?<!\.test|\.d)\.ts$/.test(name) && !name.includes('test-support'))
    .map((name) => join(SOURCES, name));
  const output = {
    format: 'cjs',
    exports: 'named',
    esModule: false,
    strict: false,
    generatedCode: { symbols: false },
    preserveModules: true,
    preserveModulesRoot: ROOT,
    entryFileNames: '[name].js',
  };
  const result = await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: { write: false, rolldownOptions: { input, output, preserveEntrySignatures: 'strict' } },
  });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(Object.fromEntries(result.output.map(describe))));
}
