import './registers.css';
import { FileInput } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { ConnectionState } from '@shared/contract/api';
import {
  resetValues,
  type AnyField,
  type FieldCodes,
  type RegisterMap,
} from '@shared/registers/map';
import { formatHex } from '@shared/text/quantity';
import { Button } from '../../controls/Button';
import { Warnings } from '../../controls/layout';
import { VirtualList } from '../../controls/VirtualList';
import { engine } from '../../host/host';
import { useBench } from '../../state/bench';
import { useRemote } from '../../state/useRemote';
import { NoBoard } from '../NoBoard';
import { FieldDetail } from './FieldDetail';
import { FieldRow } from './FieldRow';
import { importMap } from './importing';
import { Toolbar, type Filter } from './Toolbar';
import { WriteLog } from './WriteLog';

export function RegistersView(): ReactElement {
  const connection = useBench((bench) => bench.connection);
  const { value: map, error } = useRemote(connection?.id, () => engine.registerMap());
  if (!connection) {
    return (
      <NoBoard>
        <Button icon={FileInput} onClick={importMap}>
          Import map…
        </Button>
      </NoBoard>
    );
  }
  return map ? <Registers map={map} connection={connection} /> : <Warnings messages={[error]} />;
}

function Registers({
  map,
  connection,
}: {
  map: RegisterMap;
  connection: ConnectionState;
}): ReactElement {
  const [filter, setFilter] = useState<Filter>({ search: '', differingOnly: false });
  const [selected, setSelected] = useState(map.fields[0]);
  const { values } = connection;
  const reset = useMemo(() => resetValues(map), [map]);
  const reference = filter.profile?.values ?? reset;
  const differing = map.fields.filter((field) => differs(field, values, reference));
  const words = filter.search.toLowerCase().split(/\s+/);
  const shown = (filter.differingOnly ? differing : map.fields).filter((field) => {
    const text = `${field.name} ${formatHex(field.address, 16)} ${field.description}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });

  return (
    <div className="workbench">
      <div className="stage">
        <Toolbar
          connection={connection}
          filter={filter}
          differingCount={differing.length}
          onFilter={setFilter}
        />
        <section className="card filling">
          <div className="field-row heading">
            <span />
            {[
              'Field',
              'Address',
              'Bits',
              'Access',
              'Value',
              'Meaning',
              filter.profile ? 'Profile' : 'Reset',
            ].map((title) => (
              <span key={title}>{title}</span>
            ))}
          </div>
          {shown.length === 0 && (
            <p className="hint padded">No field matches; change the search or the filter.</p>
          )}
          <VirtualList label="Fields" items={shown} rowHeight={32} keyOf={({ name }) => name}>
            {(field) => (
              <FieldRow
                field={field}
                code={values[field.name]}
                referenceCode={reference[field.name]}
                differs={differs(field, values, reference)}
                isSelected={field === selected}
                onSelect={() => setSelected(field)}
              />
            )}
          </VirtualList>
        </section>
        <WriteLog writeCount={connection.writeCount} />
      </div>
      <aside className="side">
        <FieldDetail map={map} field={selected} values={values} />
      </aside>
    </div>
  );
}

function differs({ name }: AnyField, values: FieldCodes, reference: FieldCodes): boolean {
  return name in values && name in reference && values[name] !== reference[name];
}
