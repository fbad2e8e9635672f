import { generateKeyPairSync, hash, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const PRESENT_AND_VERIFIED = 0x05;
const HAS_CREDENTIAL = 0x40;
const encoded = (bytes) => Buffer.from(bytes).toString('base64url');

/**
 * Registers a passkey as a browser at `origin` would, and returns a function that signs in with it.
 */
export async function addPasskey(browser, currentPassword, origin, base = '') {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const rawId = randomBytes(16);
  const dataWith = (flags) =>
    Buffer.concat([
      hash('sha256', new URL(origin).hostname, 'buffer'),
      Buffer.from([flags, 0, 0, 0, 0]),
    ]);
  const clientData = (type, challenge) => JSON.stringify({ type, challenge, origin });
  const credentialWith = (response) => ({
    id: encoded(rawId),
    rawId: encoded(rawId),
    type: 'public-key',
    response,
  });

  const owner = browser.with({ origin });
  await owner.post(`${base}/account/passkeys/options`, { name: 'Laptop', currentPassword });
  const { passkeyOptions } = (await owner.page(`${base}/account/security`)).flash;
  if (passkeyOptions.rp.id !== new URL(origin).hostname)
    throw new Error(`A browser at ${origin} refuses the RP id ${passkeyOptions.rp.id}.`);
  const { x, y } = publicKey.export({ format: 'jwk' });
  const coseKey = new Map([
    [1, 2],
    [3, -7],
    [-1, 1],
    [-2, Buffer.from(x, 'base64url')],
    [-3, Buffer.from(y, 'base64url')],
  ]);
  const authData = Buffer.concat([
    dataWith(PRESENT_AND_VERIFIED | HAS_CREDENTIAL),
    Buffer.alloc(16),
    Buffer.from([0, rawId.length]),
    rawId,
    isoCBOR.encode(coseKey),
  ]);
  const attestation = new Map(Object.entries({ fmt: 'none', attStmt: new Map(), authData }));
  await owner.post(`${base}/account/passkeys`, {
    name: 'Laptop',
    answer: credentialWith({
      clientDataJSON: encoded(clientData('webauthn.create', passkeyOptions.challenge)),
      attestationObject: encoded(isoCBOR.encode(attestation)),
    }),
  });

  return async function signsIn(otherBrowser) {
    const visitor = otherBrowser.with({ origin });
    const { body } = await visitor.post(`${base}/api/auth/passkey-challenge`);
    const data = clientData('webauthn.get', body.challenge);
    const signed = Buffer.concat([dataWith(PRESENT_AND_VERIFIED), hash('sha256', data, 'buffer')]);
    await visitor.post(`${base}/account/passkey-login`, {
      answer: credentialWith({
        clientDataJSON: encoded(data),
        authenticatorData: encoded(dataWith(PRESENT_AND_VERIFIED)),
        signature: encoded(sign('sha256', signed, privateKey)),
      }),
    });
    return (await visitor.get(`${base}/api/account`)).status === 200;
  };
}
