import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import { PanelSection } from '../studio/PanelSection';
import { PropertiesSection } from './PropertiesSection';
import type { Renamer } from './property-renames';
import type { Property } from './property-rules';

interface ComponentPanelProps {
  name: string;
  renamer: Renamer;
  properties: Property[];
  onChange: (properties: Property[]) => void;
}

export function ComponentPanel({ name, renamer, properties, onChange }: ComponentPanelProps): ReactNode {
  return (
    <>
      <PropertiesSection noun="property" renamer={renamer} properties={properties} onChange={onChange} />
      <PanelSection title="In a template">
        <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
          {`{{component "${name}"${properties.map((property) => (property.required === true ? ` ${property.name}=…` : '')).join('')}}}`}
        </Code>
      </PanelSection>
    </>
  );
}
