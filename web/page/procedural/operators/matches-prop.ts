import { keeping, operators } from '../chain.ts';

function propertyOf(owner: unknown, name: string): unknown {
  return owner === undefined || owner === null ? undefined : Object(owner)[name];
}

export default function enrol(): void {
  operators['matches-prop'] = (path, pattern) => {
    const wanted = pattern && new RegExp(...pattern);
    return keeping((element) => {
      const value = path.reduce(propertyOf, element);
      return wanted ? wanted.test(String(value)) : value !== undefined;
    });
  };
}
