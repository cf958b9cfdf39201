import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import '@mantine/core/styles.layer.css';
import '@mantine/notifications/styles.layer.css';
import './ui/global.css';
import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { setNonce } from 'get-nonce';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, type RouteObject } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { ROUTER_BASE } from './app/api/current-site';
import { queryClient } from './app/api/queries';
import { watchForDoublePresses } from './app/api/repeats';
import { NoSuchScreen, RouteFailure } from './app/shell/RouteFailure';
import { Shell } from './app/shell/Shell';
import { SignInGate } from './app/shell/SignInGate';
import { STYLE_NONCE } from './ui/nonce';
import { cssVariables, theme } from './ui/theme';

/** Each feature's routes.ts lists its screens, and loads them lazily. `openRoutes` need no sign-in. */
const features = Object.values(
  import.meta.glob<{ routes?: RouteObject[]; openRoutes?: RouteObject[] }>('./**/routes.ts', { eager: true }),
);

const screens: RouteObject = {
  ErrorBoundary: RouteFailure,
  children: [...features.flatMap(({ routes = [] }) => routes), { path: '*', Component: NoSuchScreen }],
};
const signedIn: RouteObject = {
  element: (
    <SignInGate>
      <Shell />
    </SignInGate>
  ),
  children: [screens],
};
const router = createBrowserRouter(
  [
    {
      ErrorBoundary: RouteFailure,
      HydrateFallback: () => null,
      children: [...features.flatMap(({ openRoutes = [] }) => openRoutes), signedIn],
    },
  ],
  { basename: ROUTER_BASE },
);

setNonce(STYLE_NONCE);
watchForDoublePresses();
createRoot(document.getElementById('root') ?? document.body).render(
  <MantineProvider
    theme={theme}
    cssVariablesResolver={cssVariables}
    defaultColorScheme="auto"
    getStyleNonce={() => STYLE_NONCE}
  >
    <QueryClientProvider client={queryClient}>
      <Notifications position="bottom-right" />
      <RouterProvider router={router} />
    </QueryClientProvider>
  </MantineProvider>,
);
