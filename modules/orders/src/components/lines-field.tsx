import type { StockLine } from '@mortise/catalog/contracts';
import type { Paged } from '@mortise/core/contracts';
import { Button, useApi, useField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

const INPUT = 'h-9 min-w-0 rounded-control border border-control bg-surface px-3';

export function LinesField(): ReactNode {
  const t = useT();
  const {
    value: lines,
    set,
    error,
  } = useField<StockLine[]>({ name: 'lines', label: t('orders.lines.title') });
  const products =
    useApi<Paged<{ id: string; name: string }>>('/api/v1/products?pageSize=100&sort=name')?.items ??
    [];
  const change = (index: number, changes: Partial<StockLine>) =>
    set(lines.map((line, at) => (at === index ? { ...line, ...changes } : line)));
  const [first] = products;
  if (!first) return null;
  return (
    <div className="grid justify-items-start gap-2">
      {lines.map(({ productId, quantity }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a line has no identity but its place
        <div key={index} className="flex w-full gap-2">
          <select
            aria-label={t('orders.lines.product')}
            value={productId}
            onChange={({ target }) => change(index, { productId: target.value })}
            className={`${INPUT} flex-1`}
          >
            {products.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
          <input
            type="number"
            min={1}
            aria-label={t('orders.lines.quantity')}
            value={quantity || ''}
            onChange={({ target }) => change(index, { quantity: Number(target.value) })}
            className={`${INPUT} w-24`}
          />
          <Button
            icon="close"
            aria-label={t('core.ui.delete')}
            onClick={() => set(lines.toSpliced(index, 1))}
          />
        </div>
      ))}
      {error && (
        <p role="alert" className="text-danger">
          {error}
        </p>
      )}
      <Button icon="plus" onClick={() => set([...lines, { productId: first.id, quantity: 1 }])}>
        {t('orders.lines.add')}
      </Button>
    </div>
  );
}
