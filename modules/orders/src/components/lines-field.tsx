import type { StockLine } from '@mortise/catalog/contracts';
import type { Paged } from '@mortise/core/contracts';
import { Button, useApi, useField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

interface Product {
  id: string;
  name: string;
}

const INPUT = 'h-9 min-w-0 rounded-control border border-control bg-surface px-3';

export function LinesField(): ReactNode {
  const t = useT();
  const field = useField<StockLine[]>({ name: 'lines', label: t('orders.lines.title') });
  const catalog = useApi<Paged<Product>>('/api/v1/products?pageSize=100&sort=name');
  const products = catalog?.items ?? [];
  const [firstProduct] = products;
  if (!firstProduct) return null;

  const lines = field.value;
  const addLine = () => field.set([...lines, { productId: firstProduct.id, quantity: 1 }]);
  const removeLine = (index: number) => field.set(lines.toSpliced(index, 1));
  const changeLine = (index: number, changes: Partial<StockLine>) =>
    field.set(lines.map((line, at) => (at === index ? { ...line, ...changes } : line)));
  return (
    <div className="grid justify-items-start gap-2">
      {lines.map(({ productId, quantity }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a line has no id
        <div key={index} className="flex w-full gap-2">
          <select
            aria-label={t('orders.lines.product')}
            value={productId}
            onChange={({ target }) => changeLine(index, { productId: target.value })}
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
            onChange={({ target }) => changeLine(index, { quantity: Number(target.value) })}
            className={`${INPUT} w-24`}
          />
          <Button icon="close" aria-label={t('core.ui.delete')} onClick={() => removeLine(index)} />
        </div>
      ))}
      {field.error && (
        <p role="alert" className="text-danger">
          {field.error}
        </p>
      )}
      <Button icon="plus" onClick={addLine}>
        {t('orders.lines.add')}
      </Button>
    </div>
  );
}
