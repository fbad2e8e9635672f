import { ConflictException, Injectable, NotFoundException, Optional } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { DataSource, EntityManager, Repository } from 'typeorm';
import { v7 as uuidv7 } from 'uuid';
import { Confirmations } from './confirmations.js';
import { CreateDto, ListDto, UpdateDto } from './dto.js';
import { AuditEntry, Order, Session } from './entities.js';

const present = ({ id, customerEmail, total, status, version, lines }: Order) => ({
  id,
  customerEmail,
  total,
  status,
  version,
  lines,
});

@Injectable()
export class OrdersService {
  constructor(
    @InjectRepository(Order) private readonly orders: Repository<Order>,
    private readonly dataSource: DataSource,
    @Optional() private readonly confirmations?: Confirmations,
  ) {}

  async list({ tenantId }: Session, { page, pageSize }: ListDto): Promise<object> {
    const [items, totalCount] = await this.orders.findAndCount({
      where: { tenantId, isDeleted: false },
      order: { id: 'DESC' },
      skip: (page - 1) * pageSize,
      take: pageSize,
    });
    return { items: items.map(present), totalCount, page, pageSize };
  }

  async get({ tenantId }: Session, id: string): Promise<object> {
    const order = await this.orders.findOneBy({ id, tenantId, isDeleted: false });
    if (!order) throw new NotFoundException();
    return present(order);
  }

  create(session: Session, input: CreateDto): Promise<object> {
    return this.dataSource.transaction(async (manager) => {
      const { tenantId, userId } = session;
      const order = manager.create(Order, {
        status: 'pending',
        ...input,
        id: uuidv7(),
        lines: [],
        isDeleted: false,
        tenantId,
        createdBy: userId,
        updatedBy: userId,
      });
      await manager.insert(Order, order);
      await this.audit(manager, session, { action: 'created', entityId: order.id, after: input });
      if (this.confirmations) {
        const after = { orderId: order.id };
        await this.audit(manager, session, { kind: 'event', action: 'orders.placed', after });
        await this.confirmations.enqueue(manager, { ...after, tenantId, userId });
      }
      return present(order);
    });
  }

  update(session: Session, id: string, { version, ...changes }: UpdateDto): Promise<object> {
    return this.dataSource.transaction(async (manager) => {
      const before = await manager.findOne(Order, {
        where: { id, tenantId: session.tenantId, isDeleted: false },
        lock: { mode: 'pessimistic_write' },
      });
      if (!before) throw new NotFoundException();
      if (version !== undefined && version !== before.version) throw new ConflictException();
      await manager.update(Order, id, { ...changes, updatedBy: session.userId });
      const changed = Object.entries(before).filter(([field]) => field in changes);
      await this.audit(manager, session, {
        action: 'updated',
        entityId: id,
        before: Object.fromEntries(changed),
        after: changes,
      });
      return present({ ...before, ...changes, version: before.version + 1 });
    });
  }

  private async audit(
    manager: EntityManager,
    { tenantId, userId }: Session,
    entry: Partial<AuditEntry>,
  ): Promise<void> {
    await manager.insert(AuditEntry, {
      id: uuidv7(),
      kind: 'change',
      entity: 'orders.order',
      tenantId,
      userId,
      ...entry,
    });
  }
}
