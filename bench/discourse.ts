import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startGateway } from '../src/gateway';
import { DiscourseStandIn } from '../test/backends/discourse/stand-in';
import { surfacesAt } from '../test/support/client';

const TEXT = 'A text that is long enough for a post.';

/** A site with Discourse's default limits, and what one reader of its forum asks for. */
function busySite() {
  const site = new DiscourseStandIn();
  const { forum } = site;
  const ann = forum.addUser('ann');
  const category = forum.addCategory('General');
  const topic = forum.addTopic(ann, 'A long discussion', TEXT, { category });
  for (let count = 0; count < 100; count++) {
    forum.addTopic(ann, `Topic number ${count}`, TEXT, { category });
    forum.addPost(topic, ann, TEXT);
  }
  const visit = [
    'forum/list',
    `forum/topics/list?forum=${category.id}&pagesize=20`,
    `forum/topics/list?forum=${category.id}&pagesize=20&page=1`,
    `comments/data/4/${topic.id}/0?pagesize=100`,
  ];
  return { site, visit };
}

/** All readers arrive at once at a gateway whose cache is empty. Half of them ask for XML. */
async function measure(readers: number) {
  const { site, visit } = busySite();
  const server = await site.listen();
  const dataDir = mkdtempSync(join(tmpdir(), 'ocs-bench-'));
  const gateway = await startGateway({
    dataDir,
    server: { port: 0 },
    log: { level: 'error', requests: false },
    backends: { forum: { type: 'discourse', url: server.url } },
    providers: [{ id: 'community', services: { forum: 'forum' } }],
  });
  const { v1 } = surfacesAt(gateway.url);
  let answered = 0;
  try {
    await Promise.all(
      Array.from({ length: readers }, async (_, reader) => {
        for (const path of visit) {
          const { code } = await v1.get(path, { format: reader % 2 ? 'xml' : 'json' });
          if (code === 100) answered++;
        }
      }),
    );
  } finally {
    await gateway.close();
    await server.close();
    rmSync(dataDir, { recursive: true });
  }
  return { readers, requests: readers * visit.length, answered, calls: site.exchanges.length };
}

export async function run() {
  const [one, crowd] = [await measure(1), await measure(1000)];
  console.log('Calls to a stand-in for Discourse, for anonymous readers of one forum');
  console.table([one, crowd]);
  if (crowd.calls > one.calls || crowd.answered < crowd.requests) {
    throw new Error('The crowd made more calls than one reader, or was not answered.');
  }
}
