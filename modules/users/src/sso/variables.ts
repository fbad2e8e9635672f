import type { Config } from '@mortise/core';
import { z } from 'zod';

const REQUIRED = {
  MORTISE_SSO_ISSUER: "the SSO provider's issuer URL, such as https://accounts.example.com",
  MORTISE_SSO_CLIENT_ID: 'the client id that the SSO provider gave this app',
};

const text = z.string().trim().optional();
const Variables = z
  .object({
    MORTISE_SSO_ISSUER: z
      .url({ protocol: /^https?$/, error: `Set it to ${REQUIRED.MORTISE_SSO_ISSUER}` })
      .optional(),
    MORTISE_SSO_CLIENT_ID: text,
    MORTISE_SSO_CLIENT_SECRET: text,
    MORTISE_SSO_NAME: text,
    MORTISE_SSO_TIMEOUT_SECONDS: z
      .int()
      .min(1)
      .max(60)
      .optional()
      .describe('a whole number from 1 to 60'),
  })
  .superRefine((variables, { addIssue }) => {
    const [given] = Object.keys(variables);
    for (const [name, meaning] of Object.entries(REQUIRED)) {
      if (!given || name in variables) continue;
      const message = `It is missing, though ${given} is set. Set it to ${meaning}, or unset every MORTISE_SSO_ variable`;
      addIssue({ code: 'custom', path: [name], message });
    }
  });

export interface SsoOptions {
  readonly issuer: string;
  readonly clientId: string;
  /** A public client has none. */
  readonly clientSecret?: string;
  readonly name: string;
  readonly timeoutSeconds: number;
}

/** Undefined unless an SSO provider is configured. An incomplete configuration stops the boot. */
export function readSsoOptions(config: Config): SsoOptions | undefined {
  const {
    MORTISE_SSO_ISSUER: issuer,
    MORTISE_SSO_CLIENT_ID: clientId,
    MORTISE_SSO_CLIENT_SECRET: clientSecret,
    MORTISE_SSO_NAME: name = 'SSO',
    MORTISE_SSO_TIMEOUT_SECONDS: timeoutSeconds = 10,
  } = config.read(Variables);
  return issuer && clientId ? { issuer, clientId, clientSecret, name, timeoutSeconds } : undefined;
}
