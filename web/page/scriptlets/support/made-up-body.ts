import type { MadeUpBody } from '../../../../shared/scriptlets/rules.ts';
import { random } from './natives.ts';

export function makeBody(body: MadeUpBody): string {
  if (typeof body === 'string') return body;
  const length = (body.min + (body.max - body.min) * random()) | 0;
  let text = '';
  while (text.length < length) text += `${random().toString(36).slice(2)} `;
  return text.slice(0, length);
}
