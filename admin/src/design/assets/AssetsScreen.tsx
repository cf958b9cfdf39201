import { addressOf } from '../../app/kinds';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Schemas } from '../../app/api/client';
import { assetsQuery } from '../../app/api/queries';
import { Aside, DataTable } from '../../ui/DataTable';
import { TextLink } from '../../ui/Item';
import { StatusPill } from '../../ui/Pill';
import { useParam } from '../../ui/use-address';
import { When } from '../../ui/When';
import { TemplateMenu } from '../studio/TemplateMenu';
import { byNameOrDescription, TemplatesScreen } from '../studio/TemplatesScreen';
import { KIND_NAMES, sizeOf } from './describe';
import { NewAssetDialog } from './NewAssetDialog';

export function AssetsScreen(): ReactNode {
  const assets = useQuery(assetsQuery);
  const [creating, setCreating] = useParam('new');
  return (
    <>
      <TemplatesScreen
        type="asset"
        lead="Stylesheets and scripts, which templates and themes load by name."
        advice="Start with a stylesheet, such as site.css, and load it in a layout."
        query={assets}
        matching={byNameOrDescription}
        onNew={() => setCreating('')}
      >
        {(found) => <AssetTable assets={found} />}
      </TemplatesScreen>
      {creating !== null && <NewAssetDialog onClose={() => setCreating(null)} />}
    </>
  );
}

function AssetTable({ assets }: { assets: readonly Schemas['AssetSummary'][] }): ReactNode {
  return (
    <DataTable label="Assets" columns={['Name', 'Kind', 'Size', 'Status', 'Edited', 'Actions']}>
      {assets.map((asset) => (
        <tr key={asset.id}>
          <td>
            <TextLink to={addressOf({ type: 'asset', id: asset.id })}>{asset.name}</TextLink>
            <Aside>{asset.description}</Aside>
          </td>
          <td>{KIND_NAMES[asset.kind]}</td>
          <td>{sizeOf(asset)}</td>
          <td>
            <StatusPill status={asset.status} scheduled={asset.scheduled} />
          </td>
          <td>
            <When time={asset.updatedAt} />
          </td>
          <td>
            <TemplateMenu template={{ ...asset, type: 'asset' }} />
          </td>
        </tr>
      ))}
    </DataTable>
  );
}
