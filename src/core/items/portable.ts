import type { Type as Class } from '@nestjs/common';
import type { Request } from 'express';
import type { z } from 'zod';
import type { Prisma } from '../../platform/database/database.js';
import type { Site } from '../site/site.js';
import type { Work } from '../work/work.js';

/** What a push knows of one file, apart from what the file says. */
export interface Arrival<Content> {
  readonly name: string;
  /** What the site has in its place. */
  readonly previous: readonly Content[];
  /** What `bytes.receive` gave, if the bytes are new. */
  readonly received: object | undefined;
  /** Tells the user what is left to do. If the file `isUnfinished`, the next push offers it again. */
  readonly warn: (message: string, isUnfinished?: boolean) => void;
}

/**
 * How a data kind stands in a folder, which is all that `pull`, `diff`, `push` and `copy` need to know of it.
 * `File` must be the same on every server, so it names pages by path and holds nothing that is one server's own.
 */
export interface Portable<Content = object, File = object> {
  readonly folder: string;
  /** Of the YAML. Its keys are written in this order. */
  readonly schema: z.ZodType<File>;
  /** Of a file, without folder and ending. Those of layouts, if absent. */
  readonly names?: z.ZodType<string>;
  /** The item's own name, if absent. Items that give the same share a file. */
  nameOf?(content: Content, id: string): string;
  /** What the names of one file have in common: their folded case, if absent. */
  keyOf?(name: string): string;
  /** Undefined for no file. */
  toFile(
    work: Work,
    contents: readonly [Content, ...Content[]],
  ): Promise<File | undefined> | File | undefined;
  /** Checks the file, and gives the content of each of its items. */
  fromFile(work: Work, file: File, arrival: Arrival<Content>): Promise<Content[]> | Content[];
  /** The part of a file in which a difference is a change. */
  compared?(file: File): object;
  /** The site once the content is live, if the rest of a push is checked against that. */
  foresee?(site: Site, content: Content): Site;
  /** For a kind that pages need without naming it: the files for these locales, and how a copy fills a target's gaps. */
  readonly background?: {
    namesFor(locales: readonly string[]): readonly string[];
    fill(target: File, source: File, needs: readonly { type: string; key: string }[]): File;
  };
  /** For a kind of plain files, whose `File` has their `sha256`. A folder gets only those that the design uses. */
  readonly bytes?: {
    /** The type of the references that name one. With `id`, a file's key is its item's id, which travels with it. */
    readonly namedBy: 'path' | 'id';
    blobOf(work: Work, content: Content): Promise<string | undefined> | string | undefined;
    /** Stores an upload. No transaction is open meanwhile. */
    receive(request: Request, name: string, get: <T>(service: Class<T>) => T): Promise<object>;
    where(keys: string[]): Prisma.ItemWhereInput;
  };
}
