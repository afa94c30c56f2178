interface Reaction {
  item_id: number;
  person_id: number;
}

export interface ContentTables {
  /** The ids given out here count on their own, so they stay clear of a mirrored store's. */
  content_counters: { name: string; last_id: number };
  content_categories: {
    id: string;
    name: string;
    parent_id: string | null;
    /** The store that it mirrors. */
    source: string | null;
    /** JSON. */
    details: string;
  };
  content_items: {
    id: number;
    category_id: string;
    owner_id: number | null;
    created_at: number;
    downloads: number;
    score: number;
    sort_name: string;
    name: string;
    /** The folder or store that it was imported from. */
    source: string | null;
    /** `category/item` within a folder. */
    source_path: string | null;
    /** Differs when the item may have changed at its source. */
    fingerprint: string | null;
    search_text: string;
    /** JSON. */
    details: string;
  };
  /** Keeps the files that an item's details name. */
  content_files: { item_id: number; hash: string };
  /** Each item's words and facets. */
  content_terms: { term: string; item_id: number };
  /** Leads from any part of a word to the word. */
  content_suffixes: { suffix: string; word: string };
  /** How many items of a category have a facet. */
  content_counts: { facet: string; category_id: string; items: number };
  content_votes: Reaction & { vote: number };
  content_fans: Reaction & { since: number };
  content_purchases: Reaction & { position: number; price: number; bought_at: number };
}
