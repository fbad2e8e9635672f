import {
  CanActivate,
  createParamDecorator,
  ExecutionContext,
  Injectable,
  UnauthorizedException,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Session } from './entities.js';

export const Permission = Reflector.createDecorator<string>();
export const Caller = createParamDecorator(
  (_data, context: ExecutionContext) => context.switchToHttp().getRequest().session,
);

/** Like Mortise, it needs no query for a session that it has seen. */
@Injectable()
export class SessionGuard implements CanActivate {
  private readonly cache = new Map<string, Session | null>();

  constructor(
    @InjectRepository(Session) private readonly sessions: Repository<Session>,
    private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest();
    const token: string = request.cookies.mortise_session ?? '';
    if (!this.cache.has(token)) this.cache.set(token, await this.sessions.findOneBy({ token }));
    request.session = this.cache.get(token);
    if (!request.session) throw new UnauthorizedException();
    return request.session.permissions.includes(
      this.reflector.get(Permission, context.getHandler()),
    );
  }
}
