/**
 * The planner may run a subquery again for each outer row. One that locks then skips the rows that
 * the statement has changed meanwhile, and so picks more than its limit.
 */
export function runOnce(select: string): string {
  return `with "~picked" as materialized (${select}) select * from "~picked"`;
}
