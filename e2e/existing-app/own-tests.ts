import { expect } from '@playwright/test';

export async function headersOf(request, name) {
  const { token } = await (await request.post('/login', { data: { name } })).json();
  return { authorization: `Bearer ${token}` };
}

/** The shop's tests from before Mortise. Each stage runs them as they are. */
export function ownTests(test) {
  test('the public pages have no cookie, policy or sign-in', async ({ request }) => {
    const home = await request.get('/');
    expect(Object.keys(home.headers()).sort()).toEqual([
      'connection',
      'content-length',
      'content-type',
      'date',
      'etag',
      'keep-alive',
      'x-powered-by',
    ]);
    expect(await (await request.get('/admin/legacy')).text()).toBe('An old page');
    expect(await (await request.get('/admin/nothing')).text()).toContain(
      'Cannot GET /admin/nothing',
    );
  });

  test('staff add and read customers', async ({ request }) => {
    expect((await request.get('/api/customers/1')).status()).toBe(401);
    const headers = await headersOf(request, 'clerk');
    const add = (name) => request.post('/api/customers', { headers, data: { name } });
    const customer = await (await add('A joinery')).json();
    expect(customer).toEqual({ id: expect.any(Number), name: 'A joinery' });
    expect(await (await request.get(`/api/customers/${customer.id}`, { headers })).json()).toEqual(
      customer,
    );
    for (const id of ['0', 'x', '99999999999'])
      expect((await request.get(`/api/customers/${id}`, { headers })).status()).toBe(404);
    expect((await add('Barred')).status()).toBe(409);
  });

  test('only a manager refunds', async ({ request }) => {
    const clerk = await headersOf(request, 'clerk');
    const manager = await headersOf(request, 'manager');
    const { id } = await (
      await request.post('/api/customers', { headers: clerk, data: { name: 'A sawmill' } })
    ).json();
    const refund = async (headers) =>
      (await request.post('/api/refunds', { headers, data: { customerId: id } })).status();
    expect(await refund(clerk)).toBe(403);
    expect(await refund(manager)).toBe(201);
  });
}
