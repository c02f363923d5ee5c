import type { ReactElement } from 'react';
import { showRun } from '../../state/workspace';
import { Button } from '../../controls/Button';

export interface ShownStep {
  title: string;
  status: string;
  text: string;
  runId?: string;
}

export function PlanSteps({ title, steps }: { title: string; steps: ShownStep[] }): ReactElement {
  return (
    <section className="card plan-steps" aria-label="Steps">
      <header>
        <h2>{title}</h2>
      </header>
      <table>
        <tbody>
          {steps.map(({ title: name, status, text, runId }, at) => (
            <tr key={at}>
              <td>{name}</td>
              <td>
                <span className={`badge ${status}`}>{status}</span>
              </td>
              <td>{text}</td>
              <td>
                {runId && (
                  <Button tone="quiet" onClick={() => showRun(runId)}>
                    Show
                  </Button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
