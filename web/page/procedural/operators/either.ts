import { compileChain, operators } from '../chain.ts';

export default function enrol(): void {
  operators.either = (chains) => {
    const finders = chains.map(compileChain);
    return (places) => finders.flatMap((find) => find(places));
  };
}
