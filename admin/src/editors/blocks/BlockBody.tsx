import { Code, Skeleton, Text } from '@mantine/core';
import { lazy, type ReactNode } from 'react';
import type { ProblemDocument } from '../../app/api/client';
import { useCan } from '../../app/shell/me';
import { FormBlockEditor } from '../../content/forms/FormBlock';
import { ImageBlock } from '../../content/media/ImageBlock';
import { Deferred } from '../../ui/Deferred';
import { RichText } from '../rich-text/RichText';
import type { Block, Entry } from './block-lists';
import { useBoard } from './board';
import { componentOf } from './describe';
import { PropertyForm } from './PropertyForm';

const CodeEditor = lazy(async () => ({ default: (await import('../code/CodeEditor')).CodeEditor }));

interface BlockBodyProps {
  entry: Entry;
  label: string;
  problem: ProblemDocument | undefined;
}

export function BlockBody(props: BlockBodyProps): ReactNode {
  return (
    <Deferred fallback={<Skeleton height={124} aria-busy />}>
      <Editor {...props} />
    </Deferred>
  );
}

function Editor({ entry: { key, block }, label, problem }: BlockBodyProps): ReactNode {
  const { blocks, save, components, readOnly, added } = useBoard();
  const isDesigner = useCan('designer');
  const change = (next: Block): void => save(blocks.update(key, next));

  if (block.type === 'image') return <ImageBlock block={block} readOnly={readOnly} onChange={change} />;
  if (block.type === 'html') {
    const onChange = (html: string): void => change({ type: 'html', html });
    return (
      <RichText
        html={block.html}
        onChange={onChange}
        label={label}
        readOnly={readOnly}
        autoFocus={key === added}
      />
    );
  }
  if (block.type === 'form') return <FormBlockEditor block={block} readOnly={readOnly} onChange={change} />;
  if (block.type === 'template' && isDesigner) {
    const onChange = (source: string): void => change({ type: 'template', source });
    return (
      <CodeEditor kind="block" value={block.source} onChange={onChange} label={label} problem={problem} />
    );
  }
  if (block.type === 'template') {
    return (
      <>
        <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {block.source}
        </Code>
        <Note>Only a designer can change a template block.</Note>
      </>
    );
  }

  const properties = componentOf(block, components)?.properties;
  if (properties === undefined) return <Note>There is no component of this name.</Note>;
  if (properties.length === 0) return <Note>This component has nothing to fill in.</Note>;
  return (
    <PropertyForm
      properties={properties}
      values={block.properties}
      readOnly={readOnly}
      onChange={(values) => change({ ...block, properties: values })}
    />
  );
}

function Note({ children }: { children: string }): ReactNode {
  return (
    <Text size="xs" c="dimmed" mt={4}>
      {children}
    </Text>
  );
}
