import { FileInput, FolderOpen, Redo2, RefreshCw, Save, Undo2 } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import type { ConnectionState } from '@shared/contract/api';
import type { Settings } from '@shared/contract/settings';
import { identifierOf } from '@shared/registers/export/source';
import type { FieldValues } from '@shared/registers/map';
import { Button } from '../../controls/Button';
import { Segmented } from '../../controls/Segmented';
import { engine } from '../../host/host';
import { applyProfile, chooseProfile, fileName, saveAs, saveProfile } from '../../state/actions';
import { useIsBusy } from '../../state/bench';
import { attempt } from '../../state/notices';
import { changeSettings, useSettings } from '../../state/settings';
import { importDump, importMap } from './importing';

export interface Filter {
  search: string;
  differingOnly: boolean;
  /** What values are compared with, in place of reset. */
  profile?: { name: string; values: FieldValues };
}

interface ToolbarProps {
  connection: ConnectionState;
  filter: Filter;
  differingCount: number;
  onFilter: (filter: Filter) => void;
}

const step = (direction: 'undo' | 'redo'): Promise<unknown> => attempt(() => engine[direction]());

/** In a text box that is being edited, the keys belong to the text. */
function onKey(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches('input:not(.mono), input.edited, textarea');
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z' || isTyping) return;
  event.preventDefault();
  void step(event.shiftKey ? 'redo' : 'undo');
}

export function Toolbar({
  connection: { undo, redo, board },
  filter,
  differingCount,
  onFilter,
}: ToolbarProps): ReactElement {
  const radix = useSettings((settings) => settings.radix);
  const isBusy = useIsBusy();
  useEffect(() => {
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);

  async function compareWith(choice: string): Promise<void> {
    if (choice === 'reset') return onFilter({ ...filter, profile: undefined });
    const path = await chooseProfile('Compare with a profile');
    if (path)
      onFilter({
        ...filter,
        profile: { name: fileName(path), values: await engine.readProfile(path) },
      });
  }
  async function load(): Promise<void> {
    const path = await chooseProfile('Apply a profile');
    if (path) await applyProfile(path);
  }

  return (
    <>
      <div className="row tight">
        <input
          type="search"
          aria-label="Search fields"
          placeholder="Search names, addresses and descriptions"
          value={filter.search}
          onChange={(event) => onFilter({ ...filter, search: event.target.value })}
        />
        <Button
          icon={Undo2}
          label={`Undo ${undo ?? ''}`}
          disabled={!undo || isBusy}
          onClick={() => step('undo')}
        />
        <Button
          icon={Redo2}
          label={`Redo ${redo ?? ''}`}
          disabled={!redo || isBusy}
          onClick={() => step('redo')}
        />
        <Button
          icon={RefreshCw}
          label="Read all again"
          disabled={isBusy}
          onClick={() => attempt(() => engine.refreshRegisters())}
        />
        <Button icon={FileInput} disabled={isBusy} onClick={importDump}>
          Import dump…
        </Button>
        <Button icon={FolderOpen} disabled={isBusy} onClick={load}>
          Load profile…
        </Button>
        <Button icon={Save} onClick={saveProfile}>
          Save profile…
        </Button>
      </div>
      <div className="row">
        <label className="row tight">
          <input
            type="checkbox"
            checked={filter.differingOnly}
            onChange={(event) => onFilter({ ...filter, differingOnly: event.target.checked })}
          />
          Only the {differingCount} that {differingCount === 1 ? 'differs' : 'differ'} from
        </label>
        <select
          aria-label="Compare with"
          value={filter.profile ? 'profile' : 'reset'}
          onChange={({ target }) => void attempt(() => compareWith(target.value))}
        >
          <option value="reset">reset</option>
          {filter.profile && <option value="profile">{filter.profile.name}</option>}
          <option value="other">a profile…</option>
        </select>
        <div className="spacer" />
        <Button icon={FileInput} onClick={importMap}>
          Import map…
        </Button>
        <select
          aria-label="Export the map"
          value=""
          onChange={({ target }) =>
            void saveAs(
              'Export the map',
              `${identifierOf(board.chip)}_registers.${target.value}`,
              (path) => engine.exportMap(path),
            )
          }
        >
          <option value="" hidden>
            Export the map…
          </option>
          <option value="h">C header</option>
          <option value="v">Verilog register block</option>
          <option value="md">Markdown</option>
        </select>
        <Segmented<Settings['radix']>
          label="Radix"
          value={radix}
          options={[
            ['decimal', 'Dec'],
            ['hexadecimal', 'Hex'],
            ['binary', 'Bin'],
          ]}
          onChange={(chosen) => changeSettings({ radix: chosen })}
        />
      </div>
    </>
  );
}
