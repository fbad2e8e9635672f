import { endpoint } from '@mortise/core';
import { testApp } from '@mortise/testing';
import { SpanStatusCode, trace } from '@opentelemetry/api';
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { expect, onTestFinished, test, vi } from 'vitest';

const fail = endpoint({
  route: 'GET /',
  anyUser: true,
  handle: () => Promise.reject(new Error('Broken')),
});
const app = await testApp(import.meta.dirname, { with: [{ name: 'broken', endpoints: [fail] }] });
const placeOrder = () =>
  app.admin().post('/api/orders', { customerEmail: 'buyer@example.com', total: '1' });

function recordSpans() {
  const exporter = new InMemorySpanExporter();
  trace.setGlobalTracerProvider(
    new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
  );
  onTestFinished(() => trace.disable());
  return exporter;
}

test("only a server error marks a request's span as failed", async () => {
  const exporter = recordSpans();
  expect((await app.admin().post('/api/orders', {})).status).toBe(422);
  expect((await app.admin().get('/api/broken')).status).toBe(500);
  const statusOf = (name) =>
    exporter.getFinishedSpans().find((span) => span.name === name).status.code;
  expect(statusOf('POST /api/orders')).toBe(SpanStatusCode.UNSET);
  expect(statusOf('GET /api/broken')).toBe(SpanStatusCode.ERROR);
});

test('the spans of a request and of its job name the module', async () => {
  const exporter = recordSpans();
  await placeOrder();
  const spans = () =>
    Object.fromEntries(
      exporter
        .getFinishedSpans()
        .map(({ name, attributes }) => [name, attributes['mortise.module']]),
    );
  await vi.waitFor(
    () =>
      expect(spans()).toMatchObject({
        'POST /api/orders': 'orders',
        'job orders.confirm': 'orders',
      }),
    30_000,
  );
});

test('/metrics exists only when a token is configured, and requires that token', async () => {
  const token = 'a-token-for-the-metrics';
  const read = (given) =>
    app
      .anonymous()
      .with({ authorization: `Bearer ${given}` })
      .get('/metrics');
  expect((await read(token)).status).toBe(404);
  await app.restart({ MORTISE_METRICS_TOKEN: token });
  await placeOrder();
  expect((await read('another')).status).toBe(401);
  expect((await read(token)).body).toContain(
    'mortise_request_duration_seconds_count{module="orders",method="POST",route="/api/orders",status="201"} 1',
  );
});
