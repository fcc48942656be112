import { NavigationRoute, registerRoute } from 'workbox-routing';
import { CacheFirst } from 'workbox-strategies';

registerRoute(new NavigationRoute(new CacheFirst()));
