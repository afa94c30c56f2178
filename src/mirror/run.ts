import { emptyReport, type ImportReport, type Remark } from '../adapters/local/import/report';
import type { ImportTarget, KnownItem } from '../adapters/local/import/target';
import { isFailure, isOutage, messageOf, OperatorError } from '../core/errors';
import type { Content } from '../core/services/content/port';
import { listedItems, select, type Selection } from './catalogue';
import { isTheStores, ItemCopy } from './item-copy';
import { type Marks, marksOf, readMarks, writeMarks } from './marks';
import type { Progress } from './progress';
import type { Store } from './store';

/** An item to ask the store for. */
interface Task extends Pick<Content, 'id' | 'name' | 'version' | 'changed'> {
  /** As it is listed now. Unset for an item that is here but no longer listed. */
  marks?: Marks;
  fileCount: number;
}

/** One pass over a store. Each item is saved on its own, so the next pass resumes this one. */
export class MirrorRun {
  private readonly report = emptyReport();
  private known = new Map<string, KnownItem>();
  private selection: Selection = { categories: [] };

  constructor(
    private readonly store: Store,
    private readonly target: ImportTarget,
    private readonly progress: Progress,
    private readonly prune: boolean,
  ) {}

  async copy(categories: string[]): Promise<ImportReport> {
    this.selection = select(await this.store.categories(), categories);
    this.known = new Map((await this.target.known()).map((item) => [item.id, item]));
    this.progress.say("Listing the store's items.");
    const tasks = await this.plan();
    await this.target.saveCategories(this.selection.categories);

    this.progress.start(tasks.map(shareOf));
    for (const [index, task] of tasks.entries()) {
      if (!(await this.attempt(task))) {
        const what = `${tasks.length - index} more`;
        const why = 'The store has stopped answering. Run the same command again to go on.';
        this.report.problems.push({ what, why });
        break;
      }
      this.progress.finishItem(shareOf(task));
    }
    return this.report;
  }

  private async plan(): Promise<Task[]> {
    const tasks: Task[] = [];
    const unlisted = new Map([...this.known].filter(([, item]) => this.isChosen(item)));
    for await (const listed of listedItems(this.store, this.selection)) {
      const { id, name, version, changed, files } = listed;
      const marks = marksOf(listed);
      const earlier = this.earlierMarks(id);
      unlisted.delete(id);
      if (marks.item !== earlier.item) {
        tasks.push({ id, name, version, changed, marks, fileCount: files.length });
        continue;
      }
      if (marks.figures !== earlier.figures) await this.updateFigures(listed, marks);
      this.report.unchanged++;
    }
    // A listing that moves while it is read skips items, so only the store's word counts as gone.
    return [...tasks, ...Array.from(unlisted.keys(), (id) => ({ id, fileCount: 0 }))];
  }

  private async updateFigures(
    { id, score, downloads }: Content,
    { figures }: Marks,
  ): Promise<void> {
    const details = await this.target.detailsOf(id);
    const categoryId = this.known.get(id)?.categoryId;
    if (!details || categoryId === undefined) return;

    const fingerprint = writeMarks({ ...this.earlierMarks(id), figures });
    const key = { id };
    await this.target.save({
      key,
      fingerprint,
      categoryId,
      downloads,
      details: { ...details, score },
    });
  }

  /** Gives false if the store is down. */
  private async attempt(task: Task, mayRetry = true): Promise<boolean> {
    try {
      await this.copyItem(task);
    } catch (error) {
      if (!isTheStores(error) && !(error instanceof OperatorError)) throw error;
      if (isTheStores(error) && isOutage(error)) {
        if (!(await this.store.isUp())) return false;
        if (mayRetry) return this.attempt(task, false);
      }
      this.report.problems.push(remarkOn(task, messageOf(error)));
    }
    return true;
  }

  private async copyItem(task: Task): Promise<void> {
    const item = await this.store.item(task.id).catch((error: unknown) => {
      if (task.marks || !isFailure(error, 'notFound')) throw error;
    });
    if (!item || (!task.marks && !this.isChosen(item))) return this.letGo(task.id);

    const earlier = {
      marks: this.earlierMarks(task.id),
      details: this.known.has(task.id) ? await this.target.detailsOf(task.id) : undefined,
    };
    const copy = new ItemCopy(this.store, this.target, { ...item, id: task.id }, earlier);
    // The store caches a listing and an item apart. While they disagree, the next run looks again.
    const isAsListed = (['version', 'changed'] as const).every(
      (field) => task[field] === undefined || task[field] === item[field],
    );
    this.report[await copy.save((isAsListed && task.marks) || {})]++;
    this.report.warnings.push(...copy.gaps.map((gap) => remarkOn(item, gap)));
  }

  private async letGo(id: string): Promise<void> {
    if (this.prune) await this.target.remove(id);
    this.report[this.prune ? 'removed' : 'missing']++;
  }

  private isChosen({ categoryId = '' }: { categoryId?: string }): boolean {
    return this.selection.ids?.has(categoryId) ?? true;
  }

  private earlierMarks(id: string): Marks {
    return readMarks(this.known.get(id)?.fingerprint);
  }
}

function shareOf({ fileCount }: Task): number {
  return Math.max(fileCount, 1);
}

function remarkOn({ id, name }: Pick<Content, 'id' | 'name'>, why: string): Remark {
  // A store's text must not steer the operator's terminal.
  const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
  return { what: printable(name ? `${id} (${name})` : id), why: printable(why) };
}
