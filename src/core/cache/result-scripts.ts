import { Script } from '../redis/link';

// KEYS: the result (a hash), its lock, the last failure, the doubt token, then each tag's token.
// A "stamp" is the tags' tokens joined. Invalidating a tag deletes its token, which needs no memory
// and is what eviction does too, so no loss of data in Redis can bring an old result back.

const UNUSED_TOKEN_LIFE_MS = 3_600_000;
const FAILURE_LIFE_MS = 2000;

const RELEASE_LOCK = `
  if redis.call('GET', KEYS[2]) == ARGV[1] then redis.call('DEL', KEYS[2]) end
`;

/**
 * ARGV: a new token, ttl, the lock's life, the lock being waited for, whether an old result is
 * wanted. Gives: outcome, lock or failure, the time, the result's age, whether suspect, the result.
 */
export const CLAIM = new Script(`
  local tokens = {}
  for i = 4, #KEYS do
    local token = redis.call('GET', KEYS[i])
    if not token then
      token = ARGV[1]
      redis.call('SET', KEYS[i], token, 'PX', ${UNUSED_TOKEN_LIFE_MS})
    end
    table.insert(tokens, token)
  end
  local doubt, stamp = tokens[1], table.concat(tokens, ',', 2)

  local held = redis.pcall('HMGET', KEYS[1], 'stamp', 'doubt', 'storedAt')
  local valid = held[1] == stamp and tonumber(held[3])
  local age, suspect = valid and now - held[3] or 0, held[2] == doubt and 0 or 1
  local function reply(outcome, detail, withResult)
    local result = valid and withResult and redis.call('HGET', KEYS[1], 'json')
    return { outcome, detail, now, age, suspect, result }
  end
  if valid and suspect == 0 and age < tonumber(ARGV[2]) then return reply('fresh', '', true) end

  local failure = redis.call('HMGET', KEYS[3], 'lock', 'error')
  if failure[1] == ARGV[4] then return reply('failed', failure[2], false) end

  -- Whoever began under other tokens is fetching something outdated, and is not waited for.
  local basis = doubt .. ' ' .. stamp .. ' '
  local lock = redis.call('GET', KEYS[2])
  if lock and string.sub(lock, 1, #basis) == basis then return reply('wait', lock, ARGV[5] == '1') end
  redis.call('SET', KEYS[2], basis .. ARGV[1], 'PX', ARGV[3])
  return reply('fetch', basis .. ARGV[1], ARGV[5] == '1')
`);

/** ARGV: the lock, its life. */
export const EXTEND_LOCK = new Script(`
  if redis.call('GET', KEYS[2]) == ARGV[1] then redis.call('PEXPIRE', KEYS[2], ARGV[2]) end
  return {}
`);

/** ARGV: the lock, when the fetch began, the result's life, the result. */
export const STORE = new Script(`
  -- A full Redis refuses only a script's first write, so that must be one that needs memory.
  local room = redis.pcall('APPEND', KEYS[2], '')
  if redis.call('GET', KEYS[2]) == '' then redis.call('DEL', KEYS[2]) end
  ${RELEASE_LOCK}
  if type(room) == 'table' then return {} end

  local doubt, stamp = string.match(ARGV[1], '^(%S+) (%S+) ')
  local tokens = redis.call('MGET', unpack(KEYS, 4))
  for i = 1, #tokens do tokens[i] = tokens[i] or '' end
  if table.concat(tokens, ',', 2) ~= stamp then return {} end
  if (tonumber(redis.pcall('HGET', KEYS[1], 'beganAt')) or 0) > tonumber(ARGV[2]) then return {} end

  redis.call('DEL', KEYS[1])
  redis.call('HSET', KEYS[1], 'stamp', stamp, 'doubt', doubt, 'beganAt', ARGV[2], 'storedAt', now, 'json', ARGV[4])
  redis.call('PEXPIRE', KEYS[1], ARGV[3])
  for i = 4, #KEYS do
    if redis.call('PTTL', KEYS[i]) < tonumber(ARGV[3]) then redis.call('PEXPIRE', KEYS[i], ARGV[3]) end
  end
  return {}
`);

/** ARGV: the lock, the error, whether the old result is void. */
export const FAIL = new Script(`
  ${RELEASE_LOCK}
  if ARGV[3] == '1' then redis.call('DEL', KEYS[1]) end
  redis.call('HSET', KEYS[3], 'lock', ARGV[1], 'error', ARGV[2])
  redis.call('PEXPIRE', KEYS[3], ${FAILURE_LIFE_MS})
  return {}
`);
