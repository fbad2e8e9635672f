import { NotFoundError } from '@mortise/core';

export class OrderNotFoundError extends NotFoundError {
  constructor() {
    super('orders.errors.notFound');
  }
}
