import { createElement, useEffect, useState } from 'react';
import { hydrateRoot } from 'react-dom/client';

const ROUNDS = [
  ['Promoted', 'Popup', 'Story'],
  ['New', 'Popup', 'Story'],
  ['Story', 'Promoted'],
];

function App() {
  const [round, setRound] = useState(0);
  useEffect(() => {
    document.title = `round ${round}`;
  });
  const items = ROUNDS[round]?.map((key) => createElement('p', { key }, key));
  return createElement(
    'main',
    null,
    items,
    createElement('button', { type: 'button', onClick: () => setRound(round + 1) }),
  );
}

const root = document.getElementById('root');
if (root) {
  root.dataset.found = root.innerHTML;
  hydrateRoot(root, createElement(App));
}
