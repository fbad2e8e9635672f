import { field } from '@mortise/core/contracts';
import { z } from 'zod';
import { Password } from '../contracts.ts';

export const Login = z.object({ email: field.email(), password: z.string().min(1).max(256) });
export const Code = z.string().min(1).max(100);
export const WithToken = z.object({ token: z.string().max(200).default('') });
export const Reset = WithToken.extend({ password: Password });
export const NewAccount = Reset.extend({ name: field.string(100) });
export const ReturnTo = z.object({ returnTo: z.string().max(2000).optional() });
