import { ConflictError, endpoint } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import { z } from 'zod';
import { Barring, can } from '../contracts.ts';
import { Customer } from '../models/customer.ts';

const customers = new Repository(Customer);
const returns = z.object({ id: z.coerce.number(), name: z.string() });

export const getCustomer = endpoint({
  route: 'GET /:id',
  permission: can.view,
  returns,
  handle: ({ params }) => customers.get(params.id),
});

export const createCustomer = endpoint({
  route: 'POST /',
  permission: can.create,
  body: z.object({ name: field.string() }),
  returns,
  status: 201,
  uses: { barring: Barring },
  handle: ({ body, barring }) => {
    if (barring.isBarred(body.name)) throw new ConflictError('core.errors.forbidden');
    return customers.create(body);
  },
});
