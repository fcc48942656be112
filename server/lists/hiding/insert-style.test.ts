import { expect, test } from 'vitest';
import { insertStyle } from './insert-style.ts';

test.each([
  '\xef\xbb\xbf<!-- <head> -->\n<!DOCTYPE html>\n<html lang="a>b"><HEAD>HERE<title>a</title>',
  '<?xml version="1.0"?><!doctype html>HERE<header>a</header>',
  '<!--[if IE]><html class=ie><![endif]--><!--[if !IE]><!--><html><!--<![endif]--><head>HERE</head>',
  '<head><title><meta charset=a></title><script>"<meta charset=b>"</script><meta charset=c>HERE<link>',
  '<head><meta content="text/html; charset=koi8-r" http-equiv="Content-Type">HERE',
  '<head>HERE<link><!-- <meta charset=a> --></head>',
  'HERE<p>a',
])('the style goes into %j', (marked) => {
  expect(insertStyle(marked.replace('HERE', ''), 'css')).toBe(marked.replace('HERE', '<style>css</style>'));
});

test.each(['<meta http-equiv=content-security-policy content="">', '<body><svg>'])(
  'a charset behind %s is repeated in front of the style',
  (markup) => {
    const rest = `${markup}<meta charset=a>`;
    expect(insertStyle(`<html>${rest}`, 'css')).toBe(`<html><meta charset=a><style>css</style>${rest}`);
  },
);

test('a doctype behind an endless comment is not pushed back', () => {
  expect(insertStyle(`<!--${' '.repeat(100_000)}--><!doctype html>`, 'css')).toBeUndefined();
});
