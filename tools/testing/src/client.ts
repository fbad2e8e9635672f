import { type IncomingHttpHeaders, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { CookieJar } from 'tough-cookie';

type Headers = Readonly<Record<string, string>>;

/** An HTTP response, read to its end. */
export interface TestResponse<Body = Record<string, unknown>> {
  /** The HTTP status code. */
  readonly status: number;
  /** The response headers, with names in lower case. */
  readonly headers: IncomingHttpHeaders;
  /** The parsed body if it is uncompressed JSON, and otherwise its text. */
  readonly body: Body;
}

/** An Inertia page object: what the browser would render. */
export interface Page {
  /** The page's name, such as `orders/browse`. */
  readonly component: string;
  /** The page's path and query string, after any redirects. */
  readonly url: string;
  /** The page's props, with the shared ones such as `errors`. */
  readonly props: Record<string, unknown>;
  /** The flash messages that came with the page, such as `success`. */
  readonly flash?: Record<string, unknown>;
}

/**
 * An HTTP client that stores cookies and sends the CSRF token, as a browser does. Get one from a
 * test app's `anonymous`, `user` or `admin`.
 *
 * @example
 * ```ts
 * import { testApp } from '@mortise/testing';
 * import { expect } from 'vitest';
 *
 * const admin = (await testApp(import.meta.dirname)).admin();
 * await admin.post('/api/orders', { customerEmail: 'ada@example.com', total: '5' });
 * const page = await admin.page('/orders', 'orders/browse');
 * expect(page.props.orders).toMatchObject({ totalCount: 1 });
 * ```
 */
export class TestClient {
  readonly #baseUrl: string;
  readonly #headers: Headers;
  readonly #cookies: CookieJar;
  #lastPage = '/';

  constructor(
    baseUrl: string,
    headers: Headers = {},
    cookies = new CookieJar(undefined, { allowSpecialUseDomain: true }),
  ) {
    this.#baseUrl = baseUrl;
    this.#headers = headers;
    this.#cookies = cookies;
  }

  /**
   * Returns a client that shares this one's cookies, and adds `headers` to each request. `baseUrl`
   * points it at another host.
   */
  with(headers: Headers, baseUrl = this.#baseUrl): TestClient {
    return new TestClient(baseUrl, { ...this.#headers, ...headers }, this.#cookies);
  }

  /** Sends a GET request. It follows no redirect, and does not throw on an error status. */
  get = (path: string): Promise<TestResponse> => this.request('GET', path);
  /** Sends a POST request, with the body encoded as `request` describes. */
  post = (path: string, body?: unknown): Promise<TestResponse> => this.request('POST', path, body);
  /** Sends a PUT request, with the body encoded as `request` describes. */
  put = (path: string, body?: unknown): Promise<TestResponse> => this.request('PUT', path, body);
  /** Sends a PATCH request, with the body encoded as `request` describes. */
  patch = (path: string, body?: unknown): Promise<TestResponse> =>
    this.request('PATCH', path, body);
  /** Sends a DELETE request, with the body encoded as `request` describes. */
  delete = (path: string, body?: unknown): Promise<TestResponse> =>
    this.request('DELETE', path, body);

  /**
   * Visits a page as Inertia does, following redirects.
   *
   * @throws `Error` if the response is not a page, or if `component` is given and the page is
   * another.
   */
  async page(path: string, component?: string): Promise<Page> {
    const response = await this.request('GET', path, undefined, { 'X-Inertia': 'true' });
    if (response.headers.location) return this.page(response.headers.location, component);
    const page = response.body as unknown as Page;
    if (!response.headers['x-inertia'] || (component && page.component !== component)) {
      throw new Error(
        `${path} responded ${response.status} with ${page.component ?? JSON.stringify(page)}, not ${component ?? 'a page'}.`,
      );
    }
    this.#lastPage = path;
    return page;
  }

  /**
   * Submits a form as Inertia does, from the page last visited, and returns the page that follows.
   * Validation errors are in its `props.errors`.
   *
   * @throws `Error` if the response redirects to something that is not a page.
   */
  async submit(method: string, path: string, data?: unknown): Promise<Page> {
    const { headers, body } = await this.request(method, path, data, {
      'X-Inertia': 'true',
      Referer: this.#baseUrl + this.#lastPage,
    });
    return headers.location ? this.page(headers.location) : (body as unknown as Page);
  }

  /**
   * Sends a request with any method. `FormData`, `URLSearchParams` and bytes are sent as they are,
   * and any other body as JSON. It follows no redirect, and does not throw on an error status.
   */
  async request(
    method: string,
    path: string,
    body?: unknown,
    headers: Headers = {},
  ): Promise<TestResponse> {
    const encoded = encodeBody(body);
    const bytes = Buffer.from(await encoded.arrayBuffer());
    const url = `${this.#baseUrl}/${path.slice(1)}`;
    const cookies = await this.#cookies.getCookies(url);
    const allHeaders = {
      ...Object.fromEntries(encoded.headers),
      'content-length': String(bytes.length),
      accept: 'application/json',
      ...(cookies.length > 0 && {
        cookie: cookies.map((cookie) => cookie.cookieString()).join('; '),
      }),
      'x-xsrf-token': cookies.find(({ key }) => key === 'XSRF-TOKEN')?.value ?? '',
      ...this.#headers,
      ...headers,
    };
    return new Promise((resolve, reject) => {
      const outgoing = request(this.#baseUrl, { method, path, headers: allHeaders }, (response) => {
        for (const cookie of response.headers['set-cookie'] ?? [])
          this.#cookies.setCookieSync(cookie, url, { ignoreError: true });
        const isJson =
          method !== 'HEAD' &&
          /json/.test(response.headers['content-type'] ?? '') &&
          !response.headers['content-encoding'];
        buffer(response)
          .then((content) =>
            resolve({
              status: response.statusCode ?? 0,
              headers: response.headers,
              body: isJson ? JSON.parse(String(content)) : String(content),
            }),
          )
          .catch(reject);
      });
      outgoing.on('error', reject).end(bytes);
    });
  }
}

/** A `Response` serves as the encoder, since it also sets the content type and multipart boundary. */
function encodeBody(body: unknown): Response {
  if (body === undefined) return new Response();
  const isRaw =
    body instanceof FormData || body instanceof URLSearchParams || body instanceof Uint8Array;
  return isRaw ? new Response(body as BodyInit) : Response.json(body);
}
