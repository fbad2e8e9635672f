// What the examples in docs/existing-apps.md take from the app that they are added to.

type SignedInRequest = import('express').Request & {
  user?: { id: string; name: string; role: 'clerk' | 'manager' };
};

declare const app: import('express').Express;
declare const request: SignedInRequest;
declare const mortise: import('@mortise/core').Mortise<SignedInRequest>;
declare const identify: (request: SignedInRequest) => import('@mortise/core').Principal;
declare const GRANTS: Record<'clerk' | 'manager', string[]>;
declare const isBarred: (name: string) => boolean;
declare const Barring: import('@mortise/core/contracts').Contract<{ isBarred: typeof isBarred }>;
declare const Refunded: import('@mortise/core/contracts').EventType<{ refundId: number }>;
declare const can: { refund: string };
declare const recordRefund: (
  db: { query(text: string, values: unknown[]): Promise<unknown> },
  customerId: number,
) => Promise<{ id: number }>;

// What names.d.ts declares for the icon in docs/your-own-app.md.
declare namespace Mortise {
  interface Icons {
    'shipping/truck': true;
  }
}

// And those in docs/own-sign-in.md.

type SessionRequest = import('express').Request & {
  session?: { id: string; user: import('@mortise/core').User; startedAt: Date };
};

declare const pool: import('pg').Pool;
declare const signOut: (
  request: import('node:http').IncomingMessage,
  response: import('node:http').ServerResponse,
) => Promise<void>;
