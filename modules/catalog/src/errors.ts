import { ConflictError, NotFoundError } from '@mortise/core';

export class ProductNotFoundError extends NotFoundError {
  constructor() {
    super('catalog.errors.notFound');
  }
}

export class DuplicateNameError extends ConflictError {
  constructor(name: string) {
    super('catalog.errors.duplicateName', { field: 'name', values: { name } });
  }
}

export class OutOfStockError extends ConflictError {
  constructor(name: string, count: number) {
    super('catalog.errors.outOfStock', { values: { name, count } });
  }
}
