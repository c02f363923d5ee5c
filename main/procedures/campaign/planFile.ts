// A plan with its paths resolved and its procedures found.
import { createHash } from 'node:crypto';
import { basename, dirname, extname, isAbsolute, normalize, resolve } from 'node:path';
import { parsePlan, placeOf, type Plan, type PlanStep } from '@shared/campaign/plan';
import { inputError, withPlace } from '@shared/errors';
import { fieldsMatching, type FieldCodes, type RegisterMap } from '@shared/registers/map';
import { parseFieldValue } from '@shared/registers/values';
import { quote } from '@shared/text/phrases';
import { parseQuantity } from '@shared/text/quantity';
import { isBuiltInChip, loadChip } from '../../chips/catalogue';
import { fullPath } from '../../files/home';
import { readProfile } from '../../files/profiles';
import { readTextFile } from '../../files/read';
import type { InstrumentKind } from '../../instruments/kinds';
import { checkMetricLimit } from '../metricUnits';
import { parseParameters } from '../parameters';
import type { Procedure, Setting } from '../procedure';
import { checkCall, instrumentsOf, parseCall, withPaths, type Call } from './call';

const LONGEST_WAIT_S = 86_400;

export class PlanFile {
  readonly plan: Plan;
  readonly title: string;
  readonly sha256: string;
  /** A built-in name or a path. */
  readonly chip: string | undefined;

  constructor(
    private readonly path: string,
    private readonly procedures: readonly Procedure[],
    private readonly sweep: Procedure,
  ) {
    const text = readTextFile(path, 'plan');
    const { title, chip } = (this.plan = withPlace(path, () => parsePlan(text)));
    this.title = title || basename(path, extname(path));
    this.sha256 = createHash('sha256').update(text).digest('hex');
    this.chip = chip && (isBuiltInChip(chip) ? chip : this.beside(chip));
  }

  get instruments(): InstrumentKind[] {
    const kinds = this.eachStep((step) => {
      const call = this.callOf(step, {}, (name) => name);
      return (
        call?.procedure.specialise?.(parseParameters(call.procedure.parameters, call.typed))
          .instruments ?? (call ? instrumentsOf(call) : [])
      );
    });
    return [...new Set(kinds.flat())];
  }

  titleOf(step: PlanStep): string {
    if (step.title) return step.title;
    if (step.run !== undefined) return parseCall(this.procedures, step.run).procedure.title;
    if (step.prompt !== undefined) return step.prompt;
    const what = step.profile ?? step.wait ?? Object.keys(step.set ?? step.sweep!).join(', ');
    return `${step.action === 'profile' ? 'Apply' : step.action[0].toUpperCase() + step.action.slice(1)} ${what}`;
  }

  /** A file that an earlier step wrote, or else one beside the plan. */
  inputPath(name: string, files: Record<string, string>): string {
    return Object.hasOwn(files, normalize(name)) ? files[normalize(name)] : this.beside(name);
  }

  /** Undefined for a step that runs no procedure. Its outputs go where `place` says, and into `files`. */
  callOf(
    step: PlanStep,
    files: Record<string, string>,
    place: (name: string) => string,
  ): Call | undefined {
    const given = Object.entries(step.with ?? {}).map(
      ([key, value]): [string, string | string[]] => [
        key,
        Array.isArray(value) ? value.map(String) : `${value}`,
      ],
    );
    const earlier = { ...files };
    const pathOf = (name: string, isOutput: boolean): string => {
      if (!isOutput) return this.inputPath(name, earlier);
      if (isAbsolute(name)) return (files[normalize(name)] = name);
      if (name !== basename(name) || /^(?:run|figures)\.json$|^map\.yaml$/i.test(name)) {
        throw inputError(
          'bad-plan',
          `${quote(name)} cannot go in the run's folder; give another plain name, or a full path.`,
        );
      }
      return (files[name] = place(name));
    };
    if (step.run !== undefined)
      return withPaths(parseCall(this.procedures, step.run, given), pathOf);
    if (!step.sweep) return undefined;
    const { typed } = withPaths(parseCall([this.sweep], 'sweep', given), pathOf);
    const measured = withPaths(
      parseCall(this.procedures, `${(typed.measure as string | undefined) ?? ''}`),
      pathOf,
    );
    return {
      procedure: this.sweep,
      typed: {
        ...typed,
        axes: Object.entries(step.sweep).map(([name, range]) => `${name}=${[range].flat().join()}`),
        measure: measured.procedure.name,
        with: [
          ...Object.entries(measured.typed).flatMap(([name, values]) =>
            [values].flat().map((value) => `${name}=${value}`),
          ),
          ...[typed.with ?? []].flat(),
        ],
      },
    };
  }

  /** Everything that needs no bench, for every step. */
  check(setting: Setting): void {
    const { map } = setting;
    const meant = this.chip && loadChip(this.chip).map.chip;
    if (meant && meant.toLowerCase() !== map.chip.toLowerCase()) {
      throw inputError(
        'wrong-plan',
        `${this.path} is for ${meant}, not ${map.chip}; connect that chip, or choose another plan.`,
      );
    }
    const files: Record<string, string> = {};
    const isToCome = (path: string): boolean => Object.values(files).includes(path);
    this.eachStep((step) => {
      const call = this.callOf(step, files, (name) => resolve(`${this.path}.to-come`, name));
      if (call) {
        const units = checkCall(call, { ...setting, isToCome }, isToCome);
        for (const [name, limits] of Object.entries(step.limits))
          checkMetricLimit(call.procedure.title, units, name, limits);
      }
      const profile = step.profile && this.inputPath(step.profile, files);
      if (profile && !isToCome(profile)) readProfile(profile, map);
      valuesOf(step, map);
      waitOf(step);
    });
  }

  eachStep<Result>(visit: (step: PlanStep) => Result): Result[] {
    const { steps } = this.plan;
    const stepCount = steps.filter(({ isCleanup }) => !isCleanup).length;
    return steps.map((step, at) =>
      withPlace(`${this.path}, ${placeOf(at, stepCount)}`, () => visit(step)),
    );
  }

  private beside(name: string): string {
    return name.startsWith('~') ? fullPath(name) : resolve(dirname(this.path), name);
  }
}

export function valuesOf({ set = {} }: PlanStep, map: RegisterMap): FieldCodes {
  const pairs = Object.entries(set).flatMap(([pattern, typed]) =>
    fieldsMatching(map, pattern).map((field) => [field.name, parseFieldValue(field, typed)]),
  );
  return Object.fromEntries(pairs) as FieldCodes;
}

export function waitOf({ wait = '0' }: PlanStep): number {
  const seconds = parseQuantity(wait, 's');
  if (seconds >= 0 && seconds <= LONGEST_WAIT_S) return seconds;
  throw inputError('out-of-range', `A wait cannot be ${quote(wait)}; use up to 24h.`);
}
