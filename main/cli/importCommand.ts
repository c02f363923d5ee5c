import type { Command } from 'commander';
import { count } from '@shared/text/phrases';
import { loadChip } from '../chips/catalogue';
import { importFile } from '../chips/importFile';
import { fullPath } from '../files/home';
import type { GlobalOptions } from './options';
import { printResult, printWarning } from './output';

export function addImportCommand(group: Command, options: () => GlobalOptions): void {
  group
    .command('import')
    .description(
      "Turn another tool's register map into a map, or with --chip an address-value dump into a profile.",
    )
    .argument(
      '<file>',
      'SystemRDL, CMSIS-SVD, IP-XACT, LiteX csr.csv or csr.json, CSV, or a dump.',
      fullPath,
    )
    .requiredOption('--out <file>', 'The map or profile to write.', fullPath)
    .action((path: string, { out }: { out: string }) => {
      const { json, chip } = options();
      const summary = importFile(path, out, () => (chip ? loadChip(chip).map : undefined));
      const { kind, registers, fields, warnings } = summary;
      warnings.forEach(printWarning);
      printResult(json, { ...summary, out }, () => [
        `Saved a ${kind.replace('-', ' ')} of ${count(fields, 'field')} in ${count(registers, 'register')} to ${out}`,
      ]);
    });
}
