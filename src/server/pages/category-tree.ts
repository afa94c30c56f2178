import type { Category } from '../../core/services/content/port';

const MAX_DEPTH = 16;

export function titleOf({ displayName, name }: Category): string {
  return displayName || name;
}

/** A store's flat list of categories, by their parents. */
export class CategoryTree {
  private readonly byId: Map<string | undefined, Category>;

  constructor(categories: Category[]) {
    const sorted = categories.toSorted((a, b) => titleOf(a).localeCompare(titleOf(b), 'en'));
    this.byId = new Map(sorted.map((category) => [category.id, category]));
  }

  find(id: string | undefined): Category | undefined {
    return this.byId.get(id);
  }

  /** Without a parent, those at the top, which includes any whose parent is not listed. */
  childrenOf(parent?: Category): Category[] {
    return [...this.byId.values()].filter((category) => this.parentOf(category) === parent);
  }

  /** From the top down to the category itself. */
  pathTo(id: string | undefined): Category[] {
    const path: Category[] = [];
    let category = this.find(id);
    while (category && !path.includes(category) && path.length < MAX_DEPTH) {
      path.unshift(category);
      category = this.parentOf(category);
    }
    return path;
  }

  private parentOf({ id, parentId }: Category): Category | undefined {
    return parentId === id ? undefined : this.find(parentId);
  }
}
