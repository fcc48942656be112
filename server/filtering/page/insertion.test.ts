import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitAt, textOf } from '../../../shared/regex/test-support/arbitraries.ts';
import { inserter } from './insertion.ts';
import { findCharset, openingOf } from './opening.ts';

function insert(pieces: readonly string[]) {
  const next = inserter('HERE');
  return pieces.map((piece, index) =>
    next(Buffer.from(piece, 'latin1'), index === pieces.length - 1).toString('latin1'),
  );
}

test.each([
  '\xef\xbb\xbf<!-- <head> -->\n<!DOCTYPE html>\n<html lang="a>b"><HEAD><title>a</title>HERE<link>',
  '<?xml version="1.0"?><!doctype html>HERE<header>a</header>',
  '<!--[if IE]><html class=ie><![endif]--><!--[if !IE]><!--><html><!--<![endif]--><head>HERE</head>',
  '<head><title><meta charset=a></title>HERE<script>"<meta charset=b>"</script><meta charset=c>',
  '<head><meta name=a><meta content="text/html; charset=koi8-r" http-equiv="Content-Type">HERE<title>a</title>',
  '<html>HERE<meta http-equiv=content-security-policy content=""><meta charset=a>',
  '<!doctype html>HERE<title>never closed',
  'HERE<p>a',
  '<html>HERE',
])('the additions go into %j, also when it comes byte by byte', (marked) => {
  const page = marked.replace('HERE', '');
  expect(insert([page]).join('')).toBe(marked);
  expect(insert([...page]).join('')).toBe(marked);
});

test('only an unfinished tag is held back', () => {
  expect(insert(['<!doctype html><html><he', 'ad><link>', '<p'])).toEqual([
    '<!doctype html><html>',
    '<head>HERE<link>',
    '<p',
  ]);
});

const pages = textOf(
  [
    '\xef\xbb\xbf',
    ' ',
    '<!--',
    '-->',
    '<!doctype',
    '<html',
    '<meta',
    ' charset=a',
    '<title>',
    '</title',
    '>',
    '="',
    '"',
    'x',
    '<',
    '{',
  ],
  10,
);

test('it makes no difference where a page is split', () => {
  const property = fc.property(pages, fc.array(fc.nat()), (page, cuts) => {
    const pieces = splitAt(page, cuts);
    expect(insert(pieces).join('')).toBe(insert([page]).join(''));
    expect([undefined, openingOf(page, true)]).toContain(openingOf(pieces[0] ?? '', false));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test.each([
  ['\xef\xbb\xbf <!-- a --><?xml?><!DOCTYPE html>', 'document'],
  ['<title>a</title>', 'document'],
  ['<header>a</header>', 'fragment'],
  ['Gr\xc3\xbc\xc3\x9fe', 'fragment'],
  ['{"html":"<img>"}', 'data'],
  [")]}'\n[]", 'data'],
  ['<\0h\0t\0m\0l\0', 'data'],
  ['\xff\xfe<\0', 'data'],
  ['', 'data'],
])('%j starts as %s', (text, opening) => {
  expect(openingOf(text, true)).toBe(opening);
});

test.each([
  ['<body><svg><meta charset=koi8-r>', 'koi8-r'],
  ['<meta http-equiv=Content-Type content="text/html;charset=UTF-16">', 'utf-8'],
  ['<!-- <meta charset=a> --><meta name=charset content=a>', undefined],
])('the charset of %s is %s', (text, name) => {
  expect(findCharset(text)?.name).toBe(name);
});
