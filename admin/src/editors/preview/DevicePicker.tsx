import { Center, SegmentedControl, VisuallyHidden } from '@mantine/core';
import { IconDeviceDesktop, IconDeviceMobile, IconDeviceTablet } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Device } from './PreviewFrame';

const DEVICES = [
  ['phone', 'Phone', IconDeviceMobile],
  ['tablet', 'Tablet', IconDeviceTablet],
  ['desktop', 'Desktop', IconDeviceDesktop],
] as const;

export function DevicePicker({
  value,
  onChange,
}: {
  value: Device;
  onChange: (device: Device) => void;
}): ReactNode {
  const data = DEVICES.map(([device, name, Picture]) => ({
    value: device,
    label: (
      <Center title={name}>
        <Picture size={18} stroke={1.75} aria-hidden />
        <VisuallyHidden>{name}</VisuallyHidden>
      </Center>
    ),
  }));
  return (
    <SegmentedControl size="xs" aria-label="Preview width" data={data} value={value} onChange={onChange} />
  );
}
