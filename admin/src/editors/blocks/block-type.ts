import type { ButtonProps } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { ProblemDocument, Schemas } from '../../app/api/client';

export type Block = Schemas['Block'];
export type BlockOf<Type extends Block['type']> = Extract<Block, { type: Type }>;
export type NewBlock = { [Type in Block['type']]: Omit<BlockOf<Type>, 'id'> }[Block['type']];
export type Component = Schemas['ComponentSummary'];

/** All that the admin knows of one type of block. */
export interface BlockType<Given extends Block> {
  readonly name: string;
  readonly icon: Icon;
  /** Where its button stands among those that add a block, lowest first. */
  readonly position: number;
  /** Who may add, change, copy or put back one. The server holds to the same. */
  readonly role?: 'designer';
  /** Its text is rich text, which history can also show as HTML. */
  readonly isRichText?: boolean;

  /** What to call it, where its type's name says too little. */
  ownName?(block: Given): string;
  /** Enough of its words to tell it from its neighbours. */
  summary(block: Given): string;
  /** Stands in for the summary where there is time to read something from the server. */
  Summary?(props: { block: Given }): ReactNode;
  /** What history and conflicts show of it. */
  text(block: Given, asHtml: boolean): string;
  /** What must still be filled in, such as "Needs Heading and Link". */
  lack?(block: Given, components: readonly Component[]): string | undefined;
  /** Whether it shows only in a preview of the design's drafts. */
  needsDrafts?(block: Given, components: readonly Component[]): boolean;

  Add(props: AddProps): ReactNode;
  Editor(props: EditorProps<Given>): ReactNode;
}

export interface AddProps {
  button: ButtonProps;
  onAdd: (block: NewBlock) => void;
}

export interface EditorProps<Given> {
  block: Given;
  label: string;
  readOnly: boolean;
  /** It has just been added. */
  isNew: boolean;
  /** Why the last save of it was refused. */
  problem: ProblemDocument | undefined;
  onChange: (block: Given) => void;
}
