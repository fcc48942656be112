import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Inspection } from '../../../shared/api/https.ts';
import { SourceLink } from '../SourceLink.tsx';

export function Overruled({ overruledBy }: Inspection): ReactNode {
  if (!overruledBy) return null;
  return (
    <Text>
      Take <code>-https-inspection</code> out of the section at{' '}
      <SourceLink file={overruledBy.file} line={overruledBy.line} />.
    </Text>
  );
}
