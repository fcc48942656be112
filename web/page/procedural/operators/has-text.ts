import { keeping, operators } from '../chain.ts';

export default function enrol(): void {
  operators['has-text'] = (pattern) => {
    const text = new RegExp(...pattern);
    return keeping((element) => text.test(element.textContent));
  };
}
