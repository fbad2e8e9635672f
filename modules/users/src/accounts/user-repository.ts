import { NotFoundError } from '@mortise/core';
import { Repository } from '@mortise/db';
import { User } from '../models/user.ts';

export const userRepository = new Repository(User, {
  sortable: ['name', 'email', 'status', 'createdAt'],
  searchable: ['name', 'email'],
  notFound: () => new NotFoundError('users.errors.notFound'),
});
