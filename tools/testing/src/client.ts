import { type IncomingHttpHeaders, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { CookieJar } from 'tough-cookie';

type Headers = Readonly<Record<string, string>>;

export interface TestResponse<Body = Record<string, unknown>> {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Parsed if it is JSON, and else the text. */
  readonly body: Body;
}

export interface Page {
  readonly component: string;
  readonly url: string;
  readonly props: Record<string, unknown>;
  readonly flash?: Record<string, unknown>;
}

/** Speaks real HTTP, keeps cookies and echoes the CSRF token, as a browser does. */
export class TestClient {
  readonly #address: string;
  readonly #headers: Headers;
  readonly #cookies: CookieJar;
  #lastPage = '/';

  constructor(
    address: string,
    headers: Headers = {},
    cookies = new CookieJar(undefined, { allowSpecialUseDomain: true }),
  ) {
    this.#address = address;
    this.#headers = headers;
    this.#cookies = cookies;
  }

  /** The same session, with more headers or on another host. */
  with(headers: Headers, address = this.#address): TestClient {
    return new TestClient(address, { ...this.#headers, ...headers }, this.#cookies);
  }

  get = (path: string): Promise<TestResponse> => this.request('GET', path);
  post = (path: string, body?: unknown): Promise<TestResponse> => this.request('POST', path, body);
  put = (path: string, body?: unknown): Promise<TestResponse> => this.request('PUT', path, body);
  patch = (path: string, body?: unknown): Promise<TestResponse> =>
    this.request('PATCH', path, body);
  delete = (path: string, body?: unknown): Promise<TestResponse> =>
    this.request('DELETE', path, body);

  /** Visits a page as Inertia does, and throws unless it ends at one, and at `component` if given. */
  async page(path: string, component?: string): Promise<Page> {
    const response = await this.request('GET', path, undefined, { 'X-Inertia': 'true' });
    if (response.headers.location) return this.page(response.headers.location, component);
    const page = response.body as unknown as Page;
    if (!response.headers['x-inertia'] || (component && page.component !== component)) {
      throw new Error(
        `${path} answered ${response.status} with ${page.component ?? JSON.stringify(page)}, not ${component ?? 'a page'}.`,
      );
    }
    this.#lastPage = path;
    return page;
  }

  /** Submits a form from the page last visited, and returns the page that follows. */
  async submit(method: string, path: string, data?: unknown): Promise<Page> {
    const { headers, body } = await this.request(method, path, data, {
      'X-Inertia': 'true',
      Referer: this.#address + this.#lastPage,
    });
    return headers.location ? this.page(headers.location) : (body as unknown as Page);
  }

  /** Sends `FormData`, `URLSearchParams` and bytes as they are, and anything else as JSON. */
  async request(
    method: string,
    path: string,
    body?: unknown,
    headers: Headers = {},
  ): Promise<TestResponse> {
    const isRaw =
      body instanceof FormData || body instanceof URLSearchParams || body instanceof Uint8Array;
    const encoded =
      body === undefined
        ? new Response()
        : isRaw
          ? new Response(body as BodyInit)
          : Response.json(body);
    const bytes = Buffer.from(await encoded.arrayBuffer());
    const site = `${this.#address}/${path.slice(1)}`;
    const cookies = await this.#cookies.getCookies(site);
    const all = {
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
      const outgoing = request(this.#address, { method, path, headers: all }, (response) => {
        for (const cookie of response.headers['set-cookie'] ?? [])
          this.#cookies.setCookieSync(cookie, site, { ignoreError: true });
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
