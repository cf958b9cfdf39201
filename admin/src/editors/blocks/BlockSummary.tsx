import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { formsQuery } from '../../content/forms/form-api';
import { useMedia } from '../../content/media/media-api';
import type { Block } from './block-lists';
import { summaryOf } from './describe';

/** A block's summary, with the name of its form or file once that has been read. */
export function BlockSummary({ block }: { block: Block }): ReactNode {
  if (block.type === 'form') return <FormName id={block.form} />;
  return summaryOf(block) || (block.type === 'image' && <FileName id={block.media} />);
}

function FormName({ id }: { id: string }): ReactNode {
  return useQuery(formsQuery).data?.items.find((form) => form.id === id)?.name;
}

function FileName({ id }: { id: string }): ReactNode {
  return useMedia(id).data?.resource.name;
}
