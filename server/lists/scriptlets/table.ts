import { call, refuse, type Scriptlet } from './scriptlet.ts';

function readChain(text = ''): string[] {
  return text === '' ? refuse('the scriptlet needs a property') : text.split('.');
}

export const SCRIPTLETS: readonly Scriptlet[] = [
  { names: ['abort-on-property-read', 'aopr'], read: ([chain]) => call('abort-on-read', { chain: readChain(chain) }) },
  {
    names: ['abort-on-property-write', 'aopw'],
    read: ([chain]) => call('abort-on-write', { chain: readChain(chain) }),
  },
];
