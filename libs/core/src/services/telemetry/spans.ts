import { type Attributes, SpanStatusCode, trace } from '@opentelemetry/api';

/** Does nothing until the app has registered an OpenTelemetry SDK. */
export function inSpan<T>(
  name: string,
  module: string,
  attributes: Attributes,
  work: () => Promise<T>,
  isFailure: (error: unknown) => boolean = () => true,
): Promise<T> {
  const options = { attributes: { 'mortise.module': module, ...attributes } };
  return trace.getTracer('mortise').startActiveSpan(name, options, async (span) => {
    try {
      return await work();
    } catch (error) {
      if (!isFailure(error)) throw error;
      // The kind alone: a message may hold a user's data.
      span.setAttribute('error.type', error instanceof Error ? error.constructor.name : 'unknown');
      span.setStatus({ code: SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.end();
    }
  });
}
