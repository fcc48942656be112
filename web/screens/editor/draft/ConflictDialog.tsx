import { Button, SimpleGrid, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useMemo } from 'react';
import { mergeTexts } from '../../../../shared/syntax/edit/merge.ts';
import { fileName } from '../../../../shared/text/file-name.ts';
import { refreshAll } from '../../../api/query.ts';
import { QueryState } from '../../../ui/states.tsx';
import { Dialog, DialogButtons } from '../Dialog.tsx';
import { Changes } from './Changes.tsx';
import { readFile } from './load.ts';
import { type Draft, type FileContent, setBase, setText } from './store.ts';

interface Props {
  readonly draft: Draft;
  readonly onClose: () => void;
}

function Choices({ draft, disk, onClose }: Props & { readonly disk: FileContent }): ReactNode {
  const { path, base, text } = draft;
  const merged = useMemo(() => mergeTexts(base.text, disk.text, text), [base, disk, text]);
  const goOnWith = async (chosen: string): Promise<void> => {
    onClose();
    setBase(path, disk);
    setText(path, chosen);
    await refreshAll();
  };
  return (
    <>
      <Text mb="md">
        It was changed in another tab or program while you were editing. Nothing is saved by choosing here, and Undo
        brings your own version back.
      </Text>
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <Changes label="Changed on disk" before={base.text} after={disk.text} />
        <Changes label="Changed by you" before={base.text} after={text} />
      </SimpleGrid>
      {merged.overlaps > 0 && (
        <Text className="callout warning" mt="md">
          Both sides changed the same lines. “Keep both” puts one version below the other there, so review the result.
        </Text>
      )}
      <DialogButtons>
        <Button variant="default" onClick={() => goOnWith(disk.text)}>
          Use the disk’s
        </Button>
        <Button variant="default" onClick={() => goOnWith(text)}>
          Use mine
        </Button>
        <Button onClick={() => goOnWith(merged.text)}>Keep both</Button>
      </DialogButtons>
    </>
  );
}

export function ConflictDialog({ draft, onClose }: Props): ReactNode {
  const disk = useQuery({ queryKey: ['conflict', draft.path], queryFn: () => readFile(draft.path), gcTime: 0 });
  return (
    <Dialog title={`${fileName(draft.path)} has changed on disk`} size={1000} onClose={onClose}>
      <QueryState query={disk}>{(content) => <Choices draft={draft} disk={content} onClose={onClose} />}</QueryState>
    </Dialog>
  );
}
