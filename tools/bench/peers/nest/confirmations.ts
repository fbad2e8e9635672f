import { Injectable, OnModuleInit } from '@nestjs/common';
import type { PgBoss } from 'pg-boss';
import { EntityManager } from 'typeorm';

/** Only in the extra run in which a create writes the four rows that it writes in Mortise. */
@Injectable()
export class Confirmations implements OnModuleInit {
  private boss!: PgBoss;

  async onModuleInit(): Promise<void> {
    const { PgBoss } = await import('pg-boss');
    const connectionString = process.env.DATABASE_URL;
    this.boss = new PgBoss({
      connectionString,
      schema: 'bench_queue',
      supervise: false,
      schedule: false,
    });
    await this.boss.start();
    await this.boss.createQueue('confirm');
  }

  async enqueue(manager: EntityManager, data: object): Promise<void> {
    const executeSql = async (text: string, values?: unknown[]) => ({
      rows: await manager.query(text, values),
    });
    await this.boss.send('confirm', data, { db: { executeSql } });
  }
}
