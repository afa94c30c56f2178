import { Script } from '../redis/link';

// KEYS[1] is a hash: the log's `epoch`, when it `began`, the `count` of changes so far, and for
// each replica `lease:<id>`, which holds the lease's end and the count that it has applied.
// KEYS[2] is the log, a list of the latest changes. ARGV[1] is the replica, ARGV[2] a new epoch.

const LOG_LENGTH = 10_000;
const IDLE_LIFE_MS = 3_600_000;

const OPEN_LOG = `
  -- A full Redis lets a script go on once it has made a write that needs no memory.
  redis.call('HDEL', KEYS[1], 'none')
  if redis.call('HSETNX', KEYS[1], 'epoch', ARGV[2]) == 1 then
    redis.call('HSET', KEYS[1], 'began', now, 'count', 0)
    redis.call('DEL', KEYS[2])
  end
  redis.call('PEXPIRE', KEYS[1], ${IDLE_LIFE_MS})
`;

const COUNT_BEHIND = `
  local function countBehind(count)
    local fields, behind = redis.call('HGETALL', KEYS[1]), 0
    for i = 1, #fields, 2 do
      local ends, applied = string.match(fields[i + 1], '^(%d+) (%d+)$')
      if ends and tonumber(ends) < now then
        redis.call('HDEL', KEYS[1], fields[i])
      elseif ends and tonumber(applied) < count and fields[i] ~= 'lease:' .. ARGV[1] then
        behind = behind + 1
      end
    end
    return behind
  end
`;

/** ARGV: …, known epoch, count applied, lease. Gives: epoch, count, whether whole, the changes. */
export const RENEW_LEASE = new Script(`
  ${OPEN_LOG}
  local epoch, count = unpack(redis.call('HMGET', KEYS[1], 'epoch', 'count'))
  local missed = count - ARGV[4]
  local whole = epoch == ARGV[3] and missed >= 0 and missed <= redis.call('LLEN', KEYS[2])
  local lease = string.format('%d %d', now + ARGV[5], whole and ARGV[4] or 0)
  redis.call('HSET', KEYS[1], 'lease:' .. ARGV[1], lease)

  local reply = { epoch, tonumber(count), whole and 1 or 0 }
  if whole and missed > 0 then
    for _, change in ipairs(redis.call('LRANGE', KEYS[2], -missed, -1)) do
      table.insert(reply, change)
    end
  end
  return reply
`);

/** KEYS: …, tokens to drop. ARGV: …, change, channel. Gives: count, replicas behind, log's age. */
export const PUBLISH_CHANGE = new Script(`
  ${OPEN_LOG}
  ${COUNT_BEHIND}
  for i = 3, #KEYS do redis.call('DEL', KEYS[i]) end
  local count = redis.call('HINCRBY', KEYS[1], 'count', 1)
  redis.call('RPUSH', KEYS[2], ARGV[3])
  redis.call('LTRIM', KEYS[2], -${LOG_LENGTH}, -1)
  redis.call('PEXPIRE', KEYS[2], ${IDLE_LIFE_MS})

  local behind = countBehind(count)
  if behind > 0 then redis.call('PUBLISH', ARGV[4], count) end
  return { count, behind, now - redis.call('HGET', KEYS[1], 'began') }
`);

/** ARGV: replica, a count. Gives how many other replicas hold a lease and have applied less. */
export const REPLICAS_BEHIND = new Script(`
  ${COUNT_BEHIND}
  return { countBehind(tonumber(ARGV[2])) }
`);

export const END_LEASE = new Script(`
  return { redis.call('HDEL', KEYS[1], 'lease:' .. ARGV[1]) }
`);
