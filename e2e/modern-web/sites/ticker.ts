import type { ServerResponse } from 'node:http';
import type { Page } from 'playwright-core';
import { startSite } from '../support/hosting.ts';
import { sendPage } from '../support/responses.ts';

const PAGE = `<ol></ol><script>
const source = new EventSource('/events');
const show = (textContent) =>
  document.querySelector('ol').append(Object.assign(document.createElement('li'), { textContent }));
source.onopen = () => show('open');
source.onmessage = ({ data }) => show(data);
source.onerror = () => {
  source.close();
  show('ended');
};
</script>`;

export async function startTickerSite() {
  let stream: ServerResponse | undefined;

  const site = await startSite('www.scores.test', ({ url }, response) => {
    if (url !== '/events') return sendPage(response, PAGE);
    stream = response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    stream.write(': welcome\n\n');
  });

  return {
    ...site,
    send: (data: string) => stream?.write(`data: ${data}\n\n`),
    end: () => stream?.end(),
    shown: (page: Page) => page.getByRole('listitem').allTextContents(),
  };
}
