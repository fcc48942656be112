// Under Trusted Types only a policy can make markup or script text. This one never leaves Privet's script.
import { attempt, get, unbind } from './natives.ts';

interface Policy {
  createHTML(text: string): string;
  createScript(text: string): string;
}

const asItIs: Policy = { createHTML: (text) => text, createScript: (text) => text };

/** What it makes is typed as a string, because TypeScript's sinks take nothing else. */
export const policy: Policy = attempt(() => get(window, 'trustedTypes').createPolicy('privet', asItIs)) ?? asItIs;

const parser = new DOMParser();
const parseFromString = unbind(parser.parseFromString);

export function parseMarkup(text: string, type: DOMParserSupportedType): Document {
  return parseFromString(parser, policy.createHTML(text), type);
}
