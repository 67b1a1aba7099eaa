// Usage: node rewrite.js LOG OUT
// Writes a log again with the reference library: channels numbered backwards, messages of equal time reversed, the
// metadata dropped and an attachment added.
import { writeFileSync } from 'node:fs';
import { McapWriter, TempBuffer } from '@mcap/core';
import { open } from './open.js';

const { reader } = await open(process.argv[2]);
const writable = new TempBuffer(), writer = new McapWriter({ writable, chunkSize: 50_000 });
await writer.start({ profile: '', library: 'rewrite.js' });

const ids = new Map();
for (const channel of [...reader.channelsById.values()].reverse()) {
  const schemaId = await writer.registerSchema(reader.schemasById.get(channel.schemaId));
  ids.set(channel.id, await writer.registerChannel({ ...channel, schemaId }));
}

const messages = [];
for await (const message of reader.readMessages({ validateCrcs: true })) messages.push(message);
for (const message of messages.reverse().sort((a, b) => Number(a.logTime - b.logTime))) {
  await writer.addMessage({ ...message, channelId: ids.get(message.channelId) });
}

const data = new TextEncoder().encode('Run on carpet.');
await writer.addAttachment({ name: 'notes.txt', mediaType: 'text/plain', logTime: 0n, createTime: 0n, data });
await writer.end();
writeFileSync(process.argv[3], writable.get());
