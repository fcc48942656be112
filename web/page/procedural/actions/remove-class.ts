import { actions } from '../chain.ts';
import { mayChange } from '../hydration.ts';

export default function enrol(): void {
  actions['remove-class'] = (pattern) => {
    const unwanted = new RegExp(...pattern);
    return (elements) => {
      for (const { classList } of elements.filter(mayChange))
        for (const name of [...classList]) if (unwanted.test(name)) classList.remove(name);
    };
  };
}
