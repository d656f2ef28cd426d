import { basename } from 'node:path';
import { planComponentFixes, type ComponentFinding, type ComponentFixes } from '../../components';
import type { FileChange } from '../../engine';
import { memo } from '../../engine/memo';
import type { StaleView } from '../../verify/records';
import { isWithin } from '../../workspace/paths';
import type { ComponentChoice } from '../decisions';
import type { Inventory } from '../inventory';
import type { Edits, PlanOptions } from './edits';

/** The edits that give components their missing notifications. */
export class ComponentEdits {
  private readonly planned = memo((key: string): ComponentFixes => {
    const { cwd, paths, withProgress } = this.options;
    return this.originals.view(() =>
      withProgress((onProgress) =>
        planComponentFixes({ cwd, paths, onProgress, ...JSON.parse(key) }),
      ),
    );
  });

  constructor(
    private readonly originals: Edits,
    private readonly inventory: Inventory,
    private readonly options: PlanOptions,
  ) {}

  /** All edits, or those for some stale views. With `probe`, each reports when it runs. */
  fixes(needed: StaleView[] | undefined, probe = false): ComponentFixes {
    return this.planned(JSON.stringify({ needed, probe }));
  }

  /** Whether the test command runs the project that a file is in. */
  isTested(path: string): boolean {
    const depthIn = (suites: { root: string }[]): number =>
      Math.max(
        0,
        ...suites.filter(({ root }) => isWithin(root, path)).map(({ root }) => root.length),
      );
    return depthIn(this.inventory.suites) >= depthIn(this.inventory.otherSuites);
  }

  chosen({ needed, harmful }: ComponentChoice): FileChange[] {
    return this.fixes(needed).changes.filter(
      ({ path }) => this.isTested(path) && !harmful.includes(path),
    );
  }

  /** For each stale view, the writes behind it that the product's source shows, and whether each can be mended. */
  writesBehind(
    views: StaleView[],
    choice?: ComponentChoice,
  ): (ComponentFinding & { isFixable: boolean })[][] {
    if (!views.length) return [];
    const { fixed, matches } = this.fixes(this.inOriginals(views, choice));
    const isFixable = (finding: ComponentFinding): boolean =>
      fixed.includes(finding) &&
      this.isTested(finding.path) &&
      !choice?.harmful.includes(finding.path);
    return matches!.map((findings) =>
      findings.map((each) => ({ ...each, isFixable: isFixable(each) })),
    );
  }

  /** Stale views without their lines in the files that `choice` has edited, where lines have moved. */
  inOriginals(views: StaleView[], choice?: ComponentChoice): StaleView[] {
    const edited = choice ? this.chosen(choice).map(({ path }) => basename(path)) : [];
    return views.map((view) =>
      view.writes?.some(({ file }) => edited.includes(basename(file)))
        ? { ...view, writes: [] }
        : view,
    );
  }
}
