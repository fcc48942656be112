// The check on the page for phones. An image loads, or fails, only by the way that is being tested.

function check() {
  for (const badge of document.querySelectorAll('[data-proof]')) {
    const show = (works) => {
      badge.textContent = works ? 'Works' : 'Not yet';
      badge.classList.toggle('good', works);
    };
    const image = new Image();
    image.onload = () => show(true);
    image.onerror = () => show(false);
    image.src = `${badge.dataset.proof}?${Date.now()}`;
  }
}

check();
// The user comes back from the phone's settings.
document.addEventListener('visibilitychange', () => document.hidden || check());
