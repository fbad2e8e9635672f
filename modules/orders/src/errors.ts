import { InvalidError, NotFoundError } from '@mortise/core';

export class OrderNotFoundError extends NotFoundError {
  constructor() {
    super('orders.errors.notFound');
  }
}

export class NoCatalogError extends InvalidError {
  constructor() {
    super('orders.errors.noCatalog', { field: 'lines' });
  }
}
