import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Request, Response } from 'express';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { Workspace } from '../core/work/workspace.js';
import { Database } from '../platform/database/database.js';
import { isUnreachable } from '../platform/database/unreachable.js';
import { type Grants, grantsOf } from '../platform/http/actor.js';
import { admittedActor } from '../platform/http/call.js';
import {
  type FirstCall,
  KEY_HEADER,
  KeyedCall,
  LONGEST_KEY,
  RepeatedCall,
  REPLAYED_HEADER,
  setKeyedCall,
} from '../platform/http/idempotency.js';
import { Problem } from '../platform/http/problem.js';
import { bodyDigestOf } from '../platform/http/uploads.js';
import { covers } from './access-changes.js';
import { clientOf } from './client.js';
import { bearerTokenIn } from './gate/authenticate.js';
import { hashSecret } from './secrets.js';
import { signInSecretOf } from './sign-ins/sign-in.store.js';

const NO_GRANTS: Grants = { role: null, siteRoles: new Map() };

/** Gives a repeated POST the first one's answer. It runs after the gate and the guard, so a repeat has passed both. */
@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(
    private readonly database: Database,
    private readonly workspace: Workspace,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = context.switchToHttp().getRequest<Request>();
    const header = request.get(KEY_HEADER);
    if (request.method !== 'POST' || header === undefined) return next.handle();
    const key = keyIn(header);
    const credential = credentialOf(request);
    if (credential === undefined) return next.handle();

    const actor = admittedActor(request);
    const grants = actor === undefined ? NO_GRANTS : grantsOf(actor);
    const call = new KeyedCall(credential, key, () => ({
      request: hashSecret(
        JSON.stringify([request.originalUrl, request.get('if-match'), bodyDigestOf(request)]),
      ),
      role: grants.role,
      siteRoles: [...grants.siteRoles],
    }));
    if (actor !== undefined) setKeyedCall(actor, call);
    const response = context.switchToHttp().getResponse<Response>();
    return from(this.#answer(call, grants, response, () => lastValueFrom(next.handle())));
  }

  async #answer(
    call: KeyedCall,
    grants: Grants,
    response: Response,
    handle: () => Promise<unknown>,
  ): Promise<unknown> {
    // An upload cannot be compared with the first until its route has read it, so its write finds the repeat.
    const findFirst = async (): Promise<FirstCall | undefined> => {
      const first =
        bodyDigestOf(response.req) === undefined ? undefined : await call.first(this.database.client);
      return first?.begun === undefined ? first : undefined;
    };
    let first = await findFirst();
    try {
      if (first === undefined) return await this.#keep(call, await handle(), response);
    } catch (error) {
      // The first call may have ended meanwhile, and be the very reason for a refusal.
      if (call.recorded === undefined && !isUnreachable(error)) first = await findFirst();
      if (first === undefined) throw error instanceof RepeatedCall ? justExpired() : error;
    }

    if (!covers(grants, { role: first.role, siteRoles: new Map(first.siteRoles) }))
      throw Problem.of(
        'forbidden',
        'This call has been carried out, but with a role that you have lost since.',
      );
    await this.workspace.catchUp();
    response.set(REPLAYED_HEADER, 'true');
    if (first.cookies !== undefined) response.set('Set-Cookie', [...first.cookies]);
    return first.answer;
  }

  /** Completes the receipt of a call that wrote nothing, or whose answer is more than its write gave. */
  async #keep(call: KeyedCall, answer: unknown, response: Response): Promise<unknown> {
    const cookies = response.getHeader('Set-Cookie') as string | string[] | undefined;
    const { recorded } = call;
    if (recorded !== undefined && recorded.answer === answer && cookies === undefined) return answer;
    await this.database.transaction(async (db) => {
      const isFirst = recorded !== undefined || (await call.claim(db));
      if (isFirst)
        await call.record(db, { answer, cookies: cookies === undefined ? undefined : [cookies].flat() });
      else if ((await call.first(db))?.begun === undefined) throw new RepeatedCall();
    });
    return answer;
  }
}

/** The standard has it in quotes, and most clients send it without. */
function keyIn(header: string): string {
  const key = /^"(.*)"$/.exec(header)?.[1]?.replace(/\\(["\\])/g, '$1') ?? header;
  if (key.length <= LONGEST_KEY && /^[ -~]+$/.test(key)) return key;
  throw Problem.of(
    'invalid-request',
    `${KEY_HEADER} must have 1 to ${LONGEST_KEY} printable ASCII characters, such as a UUID.`,
    { field: KEY_HEADER },
  );
}

/** A secret that the database does not hold. A password will not do: a receipt would let it be guessed at speed. */
function credentialOf(request: Request): string | undefined {
  if (admittedActor(request) !== undefined)
    return bearerTokenIn(request.get('authorization')) ?? signInSecretOf(clientOf(request));
  const linkToken = (request.body as { token?: unknown } | null | undefined)?.token;
  return typeof linkToken === 'string' ? linkToken : undefined;
}

function justExpired(): Problem {
  return Problem.of('server-busy', `This ${KEY_HEADER} expired during the call, so nothing was done.`, {
    retryAfter: 1,
  });
}
