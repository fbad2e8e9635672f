import { Badge, type Tone, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { OrderStatus } from '../contracts.ts';

const TONES: Record<OrderStatus, Tone> = {
  pending: 'warning',
  paid: 'info',
  shipped: 'success',
  cancelled: 'neutral',
};

export const STATUSES = Object.keys(TONES) as OrderStatus[];

export function StatusBadge({ status }: { status: OrderStatus }): ReactNode {
  const t = useT();
  return <Badge tone={TONES[status]}>{t(`orders.statuses.${status}`)}</Badge>;
}
