import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import express, { type Request } from 'express';
import { Problem } from './problem.js';

/** For a route whose body is a file. Its path must also be among the uploads that the application leaves unparsed. */
export function TakesFile(mediaType: string, description: string): MethodDecorator {
  return applyDecorators(
    ApiConsumes(mediaType),
    ApiBody({ description, schema: { type: 'string', format: 'binary' } }),
  );
}

/** The whole body, whatever type it claims to have. */
export function readBytes(request: Request, mostBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    express.raw({ type: () => true, limit: mostBytes })(
      request,
      request.res as express.Response,
      (error?: unknown) => {
        const body: unknown = request.body;
        if (error === undefined) resolve(Buffer.isBuffer(body) ? body : Buffer.alloc(0));
        else reject(readFailure(error, mostBytes));
      },
    );
  });
}

function readFailure(error: unknown, mostBytes: number): Problem {
  const { status, message } = error as { status?: number; message: string };
  return status === 413
    ? Problem.of('request-too-large', `A request body may have ${mostBytes.toLocaleString('en')} bytes.`)
    : Problem.of('invalid-request', `The request body cannot be read: ${message}.`);
}

/** What the byte order mark says, or else the charset in the content type. */
export function declaredEncoding(bytes: Buffer, contentType: string): string | undefined {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' }[bytes.toString('hex', 0, 2)];
  return marked ?? /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1];
}
