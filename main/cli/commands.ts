import type { Command } from 'commander';
import { addBenchCommands } from './benchCommands';
import { addLinkCommands } from './linkCommands';
import { addProcedureCommands } from './procedureCommands';
import { addRegisterCommands } from './registerCommands';
import { addServeCommands } from './serveCommands';

export function addCommands(program: Command): void {
  addBenchCommands(program);
  addRegisterCommands(program);
  addLinkCommands(program);
  addServeCommands(program);
  addProcedureCommands(program);
}
