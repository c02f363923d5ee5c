import { ArrowUp, File, Folder } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { FileRequest } from '@shared/contract/host';
import { Button } from '../controls/Button';
import { Dialog } from '../controls/Dialog';
import { Labelled, Warnings } from '../controls/layout';
import { VirtualList } from '../controls/VirtualList';
import { engine } from '../host/host';
import { fileName } from '../state/actions';
import { askToConfirm, type Asking } from '../state/dialogs';
import { useRemote } from '../state/useRemote';

const FOLDER_KEY = 'last folder';
const ACTIONS = { open: 'Open', save: 'Save', folder: 'Choose this folder' };

/** Chooses a path on the engine's machine, since a browser's own dialog never tells one. */
export function FileDialog({
  request,
  answer,
}: Asking<FileRequest, string | undefined>): ReactElement {
  const [folder, setFolder] = useState(sessionStorage.getItem(FOLDER_KEY) ?? '.');
  const [name, setName] = useState(request.suggestedName ?? '');
  const { value: listing, error } = useRemote(folder, () => engine.listFolder(folder));
  const entries = (listing?.entries ?? []).filter(
    (entry) =>
      entry.isFolder ||
      request.extensions.some((end) => entry.name.toLowerCase().endsWith(`.${end}`)),
  );

  async function choose(typed: string): Promise<void> {
    const path = /^([\\/~]|[a-z]:)/i.test(typed) ? typed : `${listing?.path ?? folder}/${typed}`;
    const inside = await engine.listFolder(path).catch(() => undefined);
    if (inside && request.purpose === 'folder') return answer(inside.path);
    if (inside) {
      setFolder(inside.path);
      setName(request.suggestedName ?? '');
      return;
    }
    const parent = await engine
      .listFolder(path.slice(0, -fileName(path).length))
      .catch(() => undefined);
    if (
      request.purpose === 'save' &&
      parent?.entries.some((entry) => entry.name === fileName(path))
    ) {
      const lines = [`${fileName(path)} is already there.`];
      if (!(await askToConfirm({ title: 'Replace the file?', lines, action: 'Replace' }))) return;
    }
    if (parent) sessionStorage.setItem(FOLDER_KEY, parent.path);
    answer(path);
  }

  return (
    <Dialog
      title={request.title}
      action={ACTIONS[request.purpose]}
      actionDisabled={name.trim() === '' && request.purpose !== 'folder'}
      onAction={() => void choose(name.trim())}
      onCancel={() => answer(undefined)}
    >
      <Labelled label="File name or path">
        <input value={name} onChange={(event) => setName(event.target.value)} />
      </Labelled>
      <div className="row tight">
        <Button
          icon={ArrowUp}
          label="Parent folder"
          onClick={() => setFolder(listing ? (listing.parent ?? folder) : '.')}
        />
        <span className="mono clipped">{listing?.path}</span>
      </div>
      <Warnings messages={[error]} />
      <div className="file-list">
        <VirtualList label="Files" items={entries} rowHeight={28}>
          {(entry) => (
            <button
              type="button"
              className="list-row"
              aria-current={entry.name === name}
              disabled={!entry.isFolder && request.purpose === 'folder'}
              onClick={() => (entry.isFolder ? setFolder(entry.path) : setName(entry.name))}
              onDoubleClick={() => void (entry.isFolder || choose(entry.name))}
            >
              {entry.isFolder ? <Folder size={15} aria-hidden /> : <File size={15} aria-hidden />}
              {entry.name}
            </button>
          )}
        </VirtualList>
      </div>
    </Dialog>
  );
}
