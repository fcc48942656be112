import '@mantine/core/styles.layer.css';
import '@mantine/notifications/styles.layer.css';
import './shell/app.css';
import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { RouterProvider } from 'react-router';
import { queryClient } from './api/query.ts';
import { router } from './shell/router.tsx';
import { cssVariablesResolver, theme } from './shell/theme.ts';
import { STYLE_NONCE } from './ui/nonce.ts';

// The scroll lock of Mantine's dialogs looks for its nonce under this name.
Object.assign(globalThis, { __webpack_nonce__: STYLE_NONCE });

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <MantineProvider
      theme={theme}
      cssVariablesResolver={cssVariablesResolver}
      defaultColorScheme="auto"
      getStyleNonce={() => STYLE_NONCE}
    >
      <QueryClientProvider client={queryClient}>
        <Notifications position="bottom-right" limit={3} />
        <RouterProvider router={router} />
      </QueryClientProvider>
    </MantineProvider>,
  );
}
