// Usage: node check.js LOG [LAYOUT]
// Reads a log through its index with the reference library, checks every checksum, holds each message to its
// channel's JSON schema and to the one that Foxglove publishes, and prints what it found as JSON. Any fault ends it
// with an error.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { crc32 } from '@foxglove/crc';
import { McapStreamReader } from '@mcap/core';
import Ajv from 'ajv';
import { FrameTree, assertLayoutFits, assertPlain, enumerationsOf, publishedSchema } from './foxglove.js';
import { open } from './open.js';

const [logPath, layoutPath] = process.argv.slice(2);
const { bytes, reader, decompressHandlers } = await open(logPath);
const text = data => new TextDecoder().decode(data);
const ajv = new Ajv({ validateSchema: false, code: { optimize: false } });

const channels = new Map();
for (const { id, topic, schemaId, messageEncoding } of reader.channelsById.values()) {
  const { name, encoding, data } = reader.schemasById.get(schemaId);
  assert.deepEqual([messageEncoding, encoding], ['json', 'jsonschema']);
  const schema = JSON.parse(text(data));
  assertPlain(schema);
  const schemas = [{ ...schema, additionalProperties: false }];
  if (name.startsWith('foxglove.')) schemas.push(publishedSchema(name, schema));
  channels.set(id, { topic, schemas, count: 0, names: enumerationsOf(schema) });
}

const times = [], frames = new FrameTree();
for await (const message of reader.readMessages({ validateCrcs: true })) {
  const channel = channels.get(message.channelId);
  channel.last = JSON.parse(text(message.data));
  for (const schema of channel.schemas) {
    assert(ajv.validate(schema, channel.last), `${channel.topic}: ${ajv.errorsText()}`);
  }
  frames.add(channel.last);
  channel.count++;
  times.push(message.logTime);
}
frames.assertJoined();

const { statistics } = reader;
assert.deepEqual(
  [statistics.messageCount, statistics.chunkCount, statistics.messageStartTime, statistics.messageEndTime],
  [BigInt(times.length), reader.chunkIndexes.length, times[0], times.at(-1)]);
for (const [id, { count }] of channels) assert.equal(statistics.channelMessageCounts.get(id) ?? 0n, BigInt(count));

const middle = times[times.length >> 1];
let sought = 0;
for await (const _ of reader.readMessages({ startTime: middle })) sought++;
assert.equal(sought, times.filter(time => time >= middle).length);

const stream = new McapStreamReader({ validateCrcs: true, decompressHandlers });
stream.append(bytes);
for (let record; (record = stream.nextRecord());) {
  if (record.type !== 'DataEnd' || record.dataSectionCrc === 0) continue;
  const dataEndBytes = 13, dataBytes = Number(reader.footer.summaryStart) - dataEndBytes;
  assert.equal(record.dataSectionCrc, crc32(bytes.subarray(0, dataBytes)));
}
assert(stream.done());

const metadata = {}, attachments = {};
for await (const record of reader.readMetadata()) metadata[record.name] = Object.fromEntries(record.metadata);
for await (const { name, data } of reader.readAttachments({ validateCrcs: true })) attachments[name] = text(data);
const topics = Object.fromEntries(
  [...channels.values()].map(({ topic, count, last, names }) => [topic, { count, last, names }]));
if (layoutPath) assertLayoutFits(JSON.parse(readFileSync(layoutPath, 'utf8')), topics, frames);
console.log(JSON.stringify({ metadata, attachments, topics }));
