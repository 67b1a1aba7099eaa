// What Foxglove and Lichtblick ask of a log's schemas, frames and layout.
import assert from 'node:assert/strict';
import published from '@foxglove/schemas/jsonschema.js';

/** Viewers build their own types from a schema, and for that take neither references nor unions. */
export function assertPlain(schema) {
  assert.equal(typeof schema.type, 'string', `not one plain type: ${JSON.stringify(schema)}`);
  if (schema.oneOf) assert(schema.oneOf.every(one => typeof one.const === 'number' && typeof one.title === 'string'));
  if (schema.type === 'object') Object.values(schema.properties).forEach(assertPlain);
  if (schema.type === 'array') assertPlain(schema.items);
}

/** The names of the numbers in each enumerated field. */
export function enumerationsOf(schema) {
  const named = Object.entries(schema.properties).filter(([, field]) => field.oneOf);
  return Object.fromEntries(
    named.map(([key, field]) => [key, Object.fromEntries(field.oneOf.map(one => [one.const, one.title]))]));
}

/** Foxglove's own schema of that name, once ours is found to declare all that it requires, alike. */
export function publishedSchema(name, ours) {
  const theirs = published[name.replace('foxglove.', '')];
  assert(theirs, `Foxglove publishes no ${name}`);
  assertAlike(ours, theirs, name);
  return theirs;
}

function assertAlike(ours, theirs, place) {
  const values = schema => schema.oneOf?.map(one => [one.const, one.title]);
  assert.deepEqual(
    [ours?.type, ours?.contentEncoding, ours && values(ours)],
    [theirs.type ?? 'integer', theirs.contentEncoding, values(theirs)], place);
  if (theirs.type === 'array') assertAlike(ours.items, theirs.items, `${place}[]`);
  for (const [key, field] of Object.entries(theirs.properties ?? {})) {
    if (key in ours.properties || theirs.required?.includes(key)) {
      assertAlike(ours.properties[key], field, `${place}.${key}`);
    }
  }
}

/** Nothing is drawn in a frame that no chain of transforms joins to the world. */
export class FrameTree {
  #parents = new Map();
  #used = new Set();

  add(message) {
    for (const { parent_frame_id, child_frame_id } of message.transforms ?? []) {
      this.#parents.set(child_frame_id, parent_frame_id);
    }
    for (const { frame_id } of [message, ...message.entities ?? []]) if (frame_id) this.#used.add(frame_id);
  }

  assertJoined(...others) {
    for (const used of [...this.#used, ...others]) {
      let frame = used;
      while (this.#parents.has(frame)) frame = this.#parents.get(frame);
      assert(frame === 'world' || this.#parents.size === 0, `the frame ${used} is not joined to the world`);
    }
  }
}

/** Every panel is placed, and every topic and field that it names has messages. */
export function assertLayoutFits(layout, topics, frames) {
  const placed = node => (typeof node === 'string' ? [node] : [...placed(node.first), ...placed(node.second)]);
  assert.deepEqual(placed(layout.layout).sort(), Object.keys(layout.configById).sort());
  for (const [, topic, field] of JSON.stringify(layout).matchAll(/"(\/[\w/]+)(?:\{.*?\})?(?:\.(\w+))?"/g)) {
    assert(topics[topic]?.count > 0, `the layout shows ${topic}, which has no messages`);
    assert(!field || field in topics[topic].last, `the layout shows ${topic}.${field}, which is no field`);
  }
  frames.assertJoined(...Object.values(layout.configById).flatMap(panel => panel.followTf ?? []));
}
