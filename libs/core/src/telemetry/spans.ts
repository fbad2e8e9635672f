import { type Attributes, SpanStatusCode, trace } from '@opentelemetry/api';

/** Does nothing until the app has registered an OpenTelemetry SDK. */
export function inSpan<T>(
  name: string,
  module: string,
  attributes: Attributes,
  work: () => Promise<T>,
): Promise<T> {
  const options = { attributes: { 'mortise.module': module, ...attributes } };
  return trace.getTracer('mortise').startActiveSpan(name, options, async (span) => {
    try {
      return await work();
    } catch (error) {
      // The kind alone: a message may hold a user's data.
      span.setAttribute('error.type', error instanceof Error ? error.constructor.name : 'unknown');
      span.setStatus({ code: SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.end();
    }
  });
}
