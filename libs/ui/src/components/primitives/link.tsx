import { Link as InertiaLink, type InertiaLinkProps } from '@inertiajs/react';
import type { ReactNode } from 'react';
import { urlOf } from '../../state/urls/base-path.ts';

type LinkProps = InertiaLinkProps & {
  /** The path to visit, without the app's base path. */
  href?: string;
};

/**
 * Links to another page without a full page load. It is Inertia's `Link` with the app's base path
 * added, so that it also works when it is copied or opened in a new tab.
 */
export function Link({ href = '', ...rest }: LinkProps): ReactNode {
  return <InertiaLink href={urlOf(href)} {...rest} />;
}
