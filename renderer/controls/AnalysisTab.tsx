import type { LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { ChooseFileButton } from './ChooseFileButton';
import { Empty, Group, Workbench } from './layout';
import { ParameterFields } from './ParameterFields';
import { ProcedurePane, RunButton, useShown } from './ProcedurePane';

interface AnalysisTabProps {
  procedure: string;
  icon: LucideIcon;
  /** The title over the form. */
  group?: string;
  action: string;
  text: string;
  hasLead?: boolean;
  parameters?: Record<string, string>;
  /** By default the procedure's whole form. */
  children?: ReactNode;
  /** Further groups, under the button. */
  settings?: ReactNode;
}

/** A procedure that needs no board: its form beside its figures. */
export function AnalysisTab({
  group = 'Source',
  procedure,
  icon,
  action,
  text,
  hasLead,
  parameters,
  children,
  settings,
}: AnalysisTabProps): ReactElement {
  const shown = useShown(procedure);
  const side = (
    <>
      <Group title={group}>
        {children ?? <ParameterFields procedure={procedure} />}
        <RunButton procedure={procedure} icon={icon} parameters={parameters}>
          {action}
        </RunButton>
      </Group>
      {settings}
    </>
  );
  return (
    <Workbench side={side}>
      {shown ? (
        <ProcedurePane {...shown} hasLead={hasLead} />
      ) : (
        <Empty icon={icon} title={action} text={text}>
          <ChooseFileButton procedure={procedure} />
        </Empty>
      )}
    </Workbench>
  );
}
