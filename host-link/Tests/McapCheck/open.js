import { readFileSync } from 'node:fs';
import { McapIndexedReader } from '@mcap/core';
import { loadDecompressHandlers } from '@mcap/support';

/** A log through its index, with the reference library. */
export async function open(path) {
  const bytes = readFileSync(path), decompressHandlers = await loadDecompressHandlers();
  const readable = {
    size: async () => BigInt(bytes.length),
    read: async (offset, size) => bytes.subarray(Number(offset), Number(offset + size)),
  };
  return { bytes, decompressHandlers, reader: await McapIndexedReader.Initialize({ readable, decompressHandlers }) };
}
