import { compileChain, operators } from '../chain.ts';

export default function enrol(): void {
  operators.has = (chain, isWanted) => {
    const find = compileChain(chain);
    return (places) => places.filter((place) => find([place]).length > 0 === isWanted);
  };
}
