import type { DestinationStream } from 'pino';
import type { Environment } from '../kernel/config/environment.ts';
import type { Provider } from '../kernel/injection/provider.ts';
import type { ModuleDefinition } from '../modules/definition/define-module.ts';
import type { Package } from '../modules/loading/discover.ts';
import type { ContentSources } from '../web/http/content-policy.ts';
import type { HeadTags } from '../web/inertia/document.ts';

/** What an app is made of. */
export interface AppOptions {
  /** The host's package: its dependencies are the modules, and its `dist/` the browser entry. */
  readonly directory?: string;
  /** Replaces the modules that `directory` lists. A string names a package or a folder. */
  readonly modules?: readonly (string | ModuleDefinition | Package)[];
  /** Services that replace the modules' own and the built-in ones. */
  readonly provides?: readonly Provider[];
  /** The environment variables. Default: the process's, over those in `.env`. */
  readonly environment?: Environment;
  /** Where an anonymous user is redirected. Default: `/account/login`. */
  readonly signInPath?: string;
  /** An image file, from `directory`, to show beside the app's name. */
  readonly logo?: string;
  /** An image file, from `directory`, for the browser's tab. Default: the logo. */
  readonly favicon?: string;
  /** HTML for the head of every page. A function gets the nonces that inline tags need. */
  readonly head?: HeadTags;
  /** The other origins that every page may load from, by directive, such as `connect-src`. */
  readonly csp?: ContentSources;
  /** The stream that the built-in logger writes to. Default: standard output. */
  readonly logTo?: DestinationStream;
}
