export { mountRoute, type MountedRoute, type MountRouteOptions } from './mount-route';
