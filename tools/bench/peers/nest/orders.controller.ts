import { Body, Controller, Get, Param, ParseUUIDPipe, Patch, Post, Query } from '@nestjs/common';
import { Caller, Permission } from './auth.js';
import { CreateDto, ListDto, UpdateDto } from './dto.js';
import { Session } from './entities.js';
import { OrdersService } from './orders.service.js';

@Controller('api/orders')
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}

  @Get()
  @Permission('orders.view')
  list(@Caller() session: Session, @Query() query: ListDto): Promise<object> {
    return this.orders.list(session, query);
  }

  @Get(':id')
  @Permission('orders.view')
  get(@Caller() session: Session, @Param('id', ParseUUIDPipe) id: string): Promise<object> {
    return this.orders.get(session, id);
  }

  @Post()
  @Permission('orders.create')
  create(@Caller() session: Session, @Body() body: CreateDto): Promise<object> {
    return this.orders.create(session, body);
  }

  @Patch(':id')
  @Permission('orders.edit')
  update(
    @Caller() session: Session,
    @Param('id', ParseUUIDPipe) id: string,
    @Body() body: UpdateDto,
  ): Promise<object> {
    return this.orders.update(session, id, body);
  }
}
