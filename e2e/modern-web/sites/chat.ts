import type { Page } from 'playwright-core';
import { WebSocketServer } from 'ws';
import { startSite } from '../support/hosting.ts';
import { sendPage } from '../support/responses.ts';

export async function startChatSite() {
  const site = await startSite('www.chat.test', (_request, response) => sendPage(response, '<h1>Chat</h1>'));
  const sockets = await startSite(
    'sockets.relay.test',
    (_request, response) => response.writeHead(426).end(),
    'HTTP/1.1',
  );
  const verifyClient = ({ origin }: { origin: string }) => origin === site.url;
  const room = new WebSocketServer({ noServer: true, perMessageDeflate: true, verifyClient });
  sockets.server.on('upgrade', (request, connection, head) =>
    room.handleUpgrade(request, connection, head, (socket) =>
      socket.on('message', (message, binary) => socket.send(message, { binary })),
    ),
  );

  async function echo(page: Page, messages: string[]) {
    await page.goto(site.url);
    return page.evaluate(converse, { url: `wss://${sockets.host}/room`, messages });
  }

  return { ...site, echo };
}

/** Runs in the page. Sends each message when the one before has come back. */
function converse({ url, messages }: { url: string; messages: string[] }) {
  const socket = new WebSocket(url, 'chat');
  const echoes: string[] = [];
  const goOn = () => {
    const message = messages[echoes.length];
    if (message === undefined) socket.close(1000);
    else socket.send(message);
  };
  socket.onopen = goOn;
  socket.onmessage = ({ data }) => {
    echoes.push(data);
    goOn();
  };
  return new Promise((resolve) => {
    socket.onclose = ({ code }) => resolve({ echoes, protocol: socket.protocol, code });
  });
}
