import {
  type CanActivate,
  type ExecutionContext,
  HttpException,
  Inject,
  Injectable,
} from "@nestjs/common";
import type { Subscriptions } from "unibee-kit";
import { requireAccess } from "unibee-kit/express";

/** Provide `billing.subscriptions` under this token. */
export const SUBSCRIPTIONS = Symbol("subscriptions");

/** List it after the guard that signs the user in: `@UseGuards(AuthGuard, AccessGuard)`. */
@Injectable()
export class AccessGuard implements CanActivate {
  private readonly check;

  constructor(@Inject(SUBSCRIPTIONS) subscriptions: Subscriptions) {
    this.check = requireAccess(subscriptions, {
      user: (request) => request.user?.id,
      onDenied(_request, _response, { status, reason }) {
        throw new HttpException(reason, status);
      },
    });
  }

  canActivate(context: ExecutionContext) {
    const http = context.switchToHttp();
    return new Promise<boolean>((resolve, reject) => {
      const next = (error?: unknown) => (error ? reject(error) : resolve(true));
      this.check(http.getRequest(), http.getResponse(), next);
    });
  }
}
