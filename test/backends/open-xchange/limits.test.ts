import { dataOf, expectRefusal } from '../../conformance/suite';
import { ADD_ONS, useOffice } from './office';
import { addDocument } from './stand-in/drive';

const office = useOffice();

// Each read is a new user's, of whom nothing is cached.

test('a search finds 1,000 people, and no more', async () => {
  const addPerson = (n: number) => office.server.state.addUser({ login_info: `crowd${n}` });
  const search = () => office.join().v1.get('person/data', { name: 'crowd' });

  for (let n = 0; n < 1000; n++) addPerson(n);
  expect((await search()).total).toBe(1000);
  addPerson(1000);
  await expectRefusal(search(), 'More than 1000 people');
});

test('a folder has 10,000 files, and no more', async () => {
  const { user } = office.join();
  const addFile = (n: number) =>
    addDocument(office.server.state, user, ADD_ONS, { title: `File ${n}` });
  const list = () => office.join().v1.get('content/data', { categories: ADD_ONS });

  for (let n = 0; n < 10_000; n++) addFile(n);
  expect((await list()).total).toBe(10_000);
  addFile(10_000);
  await expectRefusal(list(), 'more than 10000 files');
});

test('the folders make 100 categories, and no more', async () => {
  const addFolder = (n: number) =>
    office.server.state.folders.push({ id: `10${n}`, folder_id: ADD_ONS, title: `Folder ${n}` });
  const list = () => office.join().v1.get('content/categories');

  for (let n = (await dataOf(list())).length; n < 100; n++) addFolder(n);
  expect(await dataOf(list())).toHaveLength(100);
  addFolder(100);
  await expectRefusal(list(), 'more than 100 categories');
});
