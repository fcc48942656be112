import { actions } from '../chain.ts';
import { mayChange } from '../hydration.ts';

export default function enrol(): void {
  actions['remove-attr'] = (pattern) => {
    const unwanted = new RegExp(...pattern);
    return (elements) => {
      for (const element of elements.filter(mayChange))
        for (const name of element.getAttributeNames()) if (unwanted.test(name)) element.removeAttribute(name);
    };
  };
}
