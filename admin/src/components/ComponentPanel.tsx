import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import { PanelSection } from '../studio/PanelSection';
import { PropertiesSection } from './PropertiesSection';
import type { Property } from './property-rules';

interface ComponentPanelProps {
  name: string;
  source: string;
  properties: Property[];
  onChange: (changes: { source?: string; properties: Property[] }) => void;
}

export function ComponentPanel({ name, source, properties, onChange }: ComponentPanelProps): ReactNode {
  return (
    <>
      <PropertiesSection noun="property" source={source} properties={properties} onChange={onChange} />
      <PanelSection title="In a template">
        <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {`{{component "${name}"${properties.map((property) => (property.required === true ? ` ${property.name}=…` : '')).join('')}}}`}
        </Code>
      </PanelSection>
    </>
  );
}
