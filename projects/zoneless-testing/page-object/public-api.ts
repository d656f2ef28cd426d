export { PageObject } from './page-object';
export type { DirectiveLocator, Locator } from './locator';
export type { LocatorFilter, RoleOptions, TextMatch } from './steps';
