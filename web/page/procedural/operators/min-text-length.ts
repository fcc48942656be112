import { keeping, operators } from '../chain.ts';

export default function enrol(): void {
  operators['min-text-length'] = (length) => keeping((element) => element.textContent.length >= length);
}
