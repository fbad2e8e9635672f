import { Link as InertiaLink, type InertiaLinkProps } from '@inertiajs/react';
import type { ReactNode } from 'react';
import { addressOf } from '../../state/urls/base-path.ts';

/** Inertia's link, which also opens in a new tab when the pages are under a sub-path. */
export function Link({ href = '', ...rest }: InertiaLinkProps & { href?: string }): ReactNode {
  return <InertiaLink href={addressOf(href)} {...rest} />;
}
