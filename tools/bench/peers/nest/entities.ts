import { Column, Entity, PrimaryColumn, UpdateDateColumn, VersionColumn } from 'typeorm';

@Entity({ schema: 'orders', name: 'order' })
export class Order {
  @PrimaryColumn('uuid') id!: string;
  @Column({ name: 'tenant_id' }) tenantId!: string;
  @Column({ name: 'customer_email' }) customerEmail!: string;
  @Column('numeric') total!: string;
  @Column() status!: string;
  @Column('jsonb') lines!: object[];
  @Column({ name: 'is_deleted' }) isDeleted!: boolean;
  @Column({ name: 'created_by', nullable: true }) createdBy!: string;
  @Column({ name: 'updated_by', nullable: true }) updatedBy!: string;
  @UpdateDateColumn({ name: 'updated_at' }) updatedAt!: Date;
  @VersionColumn() version!: number;
}

@Entity({ schema: 'audit_logs', name: 'entry' })
export class AuditEntry {
  @PrimaryColumn('uuid') id!: string;
  @Column({ name: 'tenant_id' }) tenantId!: string;
  @Column() kind!: string;
  @Column() action!: string;
  @Column() entity!: string;
  @Column({ name: 'entity_id' }) entityId!: string;
  @Column({ name: 'user_id' }) userId!: string;
  @Column('jsonb', { nullable: true }) before!: object;
  @Column('jsonb') after!: object;
}

@Entity({ schema: 'bench', name: 'session' })
export class Session {
  @PrimaryColumn() token!: string;
  @Column({ name: 'user_id' }) userId!: string;
  @Column({ name: 'tenant_id' }) tenantId!: string;
  @Column('text', { array: true }) permissions!: string[];
}
