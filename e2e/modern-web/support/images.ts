/** What every page shows. Medium and Advanced must leave the photograph, and only that. */
export const IMAGES = {
  'banner by path': { src: '/sponsors/acme.gif', width: 200, height: 40 },
  'banner by size': { src: '/media/offer.gif', width: 468, height: 60 },
  photograph: { src: '/media/harbour.gif', width: 64, height: 48 },
  'web bug': { src: '/count/visit.gif', width: 1, height: 1 },
};
