import { z } from 'zod';
import { baseUrl, count, duration } from '../../config/values';
import { defineAdapter } from '../adapter';
import { Connection } from './api/connection';
import { eventService } from './calendar';
import { DAY_MS } from './calendar/times';
import { cloudService } from './cloud';
import { diagnose } from './diagnose';
import { contentService } from './drive';
import { MAX_CATEGORIES } from './drive/drive';
import { DownloadLinks } from './drive/links';
import { provisioningService } from './groups';
import { messageService } from './mail';
import { personService } from './person';
import { privateDataService } from './private-data';

export const openXchangeAdapter = defineAdapter({
  options: {
    url: baseUrl,
    calendar: z
      .enum(['auto', 'chronos', 'calendar'], 'must be auto, chronos or calendar')
      .default('auto'),
    horizon: duration.refine((ms) => ms >= DAY_MS, 'must be at least 1d').prefault('1830d'),
    folders: z
      .array(count(1, 2 ** 31 - 1).transform(String), 'must be a list of folder ids, as [31, 45]')
      .max(MAX_CATEGORIES, `must list at most ${MAX_CATEGORIES} folders`)
      .default([]),
    linkLifetime: duration
      .refine((ms) => ms >= 60_000 && ms <= DAY_MS, 'must be from 1m to 1d')
      .prefault('10m'),
  },

  create({ url, folders, linkLifetime, ...calendarSettings }, context) {
    const connection = new Connection(url, context);
    const links = new DownloadLinks(connection, linkLifetime);
    return {
      auth: connection.auth,
      services: {
        person: personService(connection),
        event: eventService(connection, calendarSettings),
        message: messageService(connection),
        ...(folders.length > 0 && { content: contentService(connection, folders, links) }),
        privatedata: privateDataService(connection),
        cloud: cloudService(connection),
        provisioning: provisioningService(connection),
      },
      openFile: (file) => links.open(file),
      diagnose: () => diagnose(connection.transport, url),
      close: () => connection.sessions.close(),
    };
  },
});
