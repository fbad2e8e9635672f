export const PASSWORD = 'a password for tests';

export async function signIn(app, email, password = PASSWORD) {
  const client = app.anonymous();
  const { status, body } = await client.post('/api/auth/login', { email, password });
  if (status !== 200) throw new Error(`${email} cannot sign in: ${body.detail}`);
  return Object.assign(client, { id: body.id, email });
}

/** A new tenant with one real member, who holds these permissions through a role. */
export async function newTenant(app, root, permissions) {
  const slug = `t-${crypto.randomUUID()}`;
  await root.post('/api/tenants', { slug, name: slug });
  const admin = root.with({ 'X-Tenant': slug });
  const email = `member@${slug}.example.com`;
  const { body: user } = await admin.post('/api/users', { email, name: slug, password: PASSWORD });
  const { body: role } = await admin.post('/api/permissions/roles', { name: slug, permissions });
  await admin.put(`/api/permissions/users/${user.id}`, { roleIds: [role.id] });
  return { slug, admin, role, member: await signIn(app, email) };
}
