import type { Finding } from '../../core/backend';
import { isFailure, messageOf } from '../../core/errors';
import { ANONYMOUS } from './api';
import { categoriesById } from './categories';
import { loadEvents } from './event';
import { accountOf } from './logins';
import type { DiscourseOptions } from './options';
import type { Site, Visitor } from './site';

export async function diagnose(site: Site, options: DiscourseOptions): Promise<Finding[]> {
  // It must try the site itself, whatever a shared cache remembers.
  const visitor: Visitor = {
    client: (action) => site.api.clientAs(ANONYMOUS, action),
    remember: (_key, _dependsOn, load) => load(),
  };
  const findings = await checkReading(visitor, options);
  if (findings.some(({ level }) => level === 'failure')) return findings;
  return [...findings, ...(await checkImpersonation(site, options))];
}

async function checkReading(visitor: Visitor, options: DiscourseOptions): Promise<Finding[]> {
  let categories;
  try {
    categories = await categoriesById(visitor);
  } catch (error) {
    if (isFailure(error, 'forbidden')) {
      const message = 'The site refuses anonymous readers, so nothing can be cached for all.';
      return [{ level: 'warning', message }];
    }
    const advice = "Set url to the site's front page, as a browser shows it after any redirect.";
    return [{ level: 'failure', message: messageOf(error), advice }];
  }

  const unseen = options.knowledgebase.categories.filter((id) => !categories.has(id));
  const hasEvents = await loadEvents(visitor).then(
    () => true,
    () => false,
  );
  return [
    { level: 'ok', message: `Discourse shows ${categories.size} categories to everyone.` },
    { level: 'ok', message: `Events are ${hasEvents ? 'on' : 'off, so event cannot be served'}.` },
    ...unseen.map((id): Finding => ({
      level: 'warning',
      message: `Category ${id} is private or does not exist.`,
      advice: 'Check knowledgebase.categories. The id is the number in the address of a category.',
    })),
  ];
}

async function checkImpersonation(site: Site, options: DiscourseOptions): Promise<Finding[]> {
  if (!site.impersonation) return [];

  const { configuredRealms } = site.context;
  const unknown = options.impersonate?.realms.filter((name) => !configuredRealms.includes(name));
  const findings = (unknown ?? []).map((name): Finding => ({
    level: 'failure',
    message: `impersonate.realms names ${name}, which no backend has.`,
    advice: `Choose from ${configuredRealms.join(', ')}.`,
  }));
  // Every site has this user, and only a key for all users (or for that one) can name it.
  if (await accountOf(site.api, site.impersonation.identityOf('system'))) {
    return [...findings, { level: 'ok', message: 'Discourse accepts impersonate.apiKey.' }];
  }
  return [
    ...findings,
    {
      level: 'failure',
      message: 'Discourse refuses impersonate.apiKey.',
      advice: 'Under Admin, API keys, make one with the user level "All users" and global scope.',
    },
  ];
}
