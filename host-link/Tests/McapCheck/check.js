// Usage: node check.js LOG
// Reads a log through its index with the reference library, checks every checksum, holds each message to its
// channel's JSON schema, and prints what it found as JSON. Any fault ends it with an error.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { McapIndexedReader, McapStreamReader } from '@mcap/core';
import Ajv from 'ajv';

const bytes = readFileSync(process.argv[2]);
const readable = {
  size: async () => BigInt(bytes.length),
  read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
};
const parse = data => JSON.parse(new TextDecoder().decode(data));
const reader = await McapIndexedReader.Initialize({ readable });

// Viewers build their own types from a schema, and for that take neither references nor unions.
function assertPlain(schema) {
  assert.equal(typeof schema.type, 'string', `not one plain type: ${JSON.stringify(schema)}`);
  if (schema.type === 'object') Object.values(schema.properties).forEach(assertPlain);
  if (schema.type === 'array') assertPlain(schema.items);
}

const channels = new Map();
for (const { id, topic, schemaId, messageEncoding } of reader.channelsById.values()) {
  const { encoding, data } = reader.schemasById.get(schemaId);
  assert.deepEqual([messageEncoding, encoding], ['json', 'jsonschema']);
  const schema = parse(data);
  assertPlain(schema);
  channels.set(id, { topic, count: 0, validate: new Ajv().compile({ ...schema, additionalProperties: false }) });
}

const times = [];
for await (const message of reader.readMessages({ validateCrcs: true })) {
  const channel = channels.get(message.channelId);
  channel.last = parse(message.data);
  assert(channel.validate(channel.last), `${channel.topic}: ${JSON.stringify(channel.validate.errors)}`);
  channel.count++;
  times.push(message.logTime);
}

const { statistics } = reader;
assert.deepEqual(
  [statistics.messageCount, statistics.chunkCount, statistics.messageStartTime, statistics.messageEndTime],
  [BigInt(times.length), reader.chunkIndexes.length, times[0], times.at(-1)]);
for (const [id, { count }] of channels) assert.equal(statistics.channelMessageCounts.get(id) ?? 0n, BigInt(count));

const middle = times[times.length >> 1];
let sought = 0;
for await (const _ of reader.readMessages({ startTime: middle })) sought++;
assert.equal(sought, times.filter(time => time >= middle).length);

const stream = new McapStreamReader({ validateCrcs: true });
stream.append(bytes);
while (stream.nextRecord());
assert(stream.done());

const metadata = {};
for await (const record of reader.readMetadata()) metadata[record.name] = Object.fromEntries(record.metadata);
const topics = Object.fromEntries([...channels.values()].map(({ topic, count, last }) => [topic, { count, last }]));
console.log(JSON.stringify({ metadata, topics }));
