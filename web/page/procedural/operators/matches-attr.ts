import { keeping, operators } from '../chain.ts';

export default function enrol(): void {
  operators['matches-attr'] = (namePattern, valuePattern) => {
    const wantedName = new RegExp(...namePattern);
    const wantedValue = new RegExp(...valuePattern);
    const fits = ({ name, value }: Attr): boolean => wantedName.test(name) && wantedValue.test(value);
    return keeping((element) => [...element.attributes].some(fits));
  };
}
