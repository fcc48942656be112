import type { Network } from '../../../shared/api/settings.ts';

/** Addresses as people type them, with commas or spaces between. */
export function itemsOf(typed: string): string[] {
  return typed.split(/[\s,]+/).filter((item) => item !== '');
}

/** Nobody can type "*" into a phone. */
export function addressesToType({ addresses, offers }: Network): string[] {
  return addresses.flatMap((address) => {
    const port = /^(?:\*|0\.0\.0\.0|\[::\]|)(:\d+)$/.exec(address)?.[1];
    return port && offers.length > 0 ? offers.map((offer) => offer.address.replace(/:\d+$/, port)) : address;
  });
}
