import type { Response } from 'express';
import type { DocumentStream } from '../formats/formatter';
import { Problem } from '../model/problem';
import { isAbsent, type Maybe, type Representation } from '../model/representation';
import type { Resource } from '../model/resource';
import { toList } from '../values/json';
import { explain, within } from '../values/mistake';
import { ChunkWriter } from './chunk-writer';
import { setExposed } from './headers';
import { MemberSource, type Members } from './member-source';
import { Reply } from './reply';
import { sendProblem } from './send-problem';

/** Members that are left out fill no chunk, so their number also brings on a pause. */
const PAUSE_EVERY = 1024;

export async function sendStream(res: Response, given: Representation, members: Members): Promise<void> {
  let source: MemberSource | undefined;
  const interrupt = () => source?.interrupt();
  res.on('close', interrupt);
  try {
    source = new MemberSource(members);
    const reply = Reply.begin(res, given);
    if (!reply) return;
    const representation = { ...given, collection: given.collection ?? {} };
    const collection = reply.resolve(representation);
    const document = reply.offer.formatter.stream?.(collection, reply.context);
    if (document) await stream(reply, document, collection, source, given);
    else await collect(reply, representation, source);
  } catch (error) {
    // Only a broken connection can tell the client that the list is incomplete.
    if (res.headersSent && !res.writableEnded) res.destroy();
    throw explain(error, 'res.halStream', 'the representation');
  } finally {
    res.off('close', interrupt);
    await source?.close();
  }
}

async function stream(
  reply: Reply,
  document: DocumentStream,
  collection: Resource,
  source: MemberSource,
  given: Representation,
) {
  const { res } = reply;
  const { resolver } = reply.context;
  resolver.finish();
  const writer = new ChunkWriter(res, () => {
    reply.setHeaders(collection);
    res.setHeader('Content-Type', reply.offer.contentType);
    const etag = reply.etag();
    if (etag !== undefined) setExposed(res, 'ETag', etag);
  });
  if (res.req.method === 'HEAD') {
    writer.end('');
    return;
  }
  writer.add(document.start);
  for (const member of collection.collection?.members.items ?? []) writer.add(document.member(member));
  let index = 0;
  try {
    for (; !res.destroyed; index++) {
      let step = source.next();
      if (step instanceof Promise) {
        // Until the first member, a failure can still be answered with a problem.
        if (index > 0) writer.flushWhenIdle();
        step = await step;
      }
      if (step.done) break;
      if (!isAbsent(step.value))
        writer.add(document.member(resolver.member(step.value, given, collection.self)));
      if (writer.mustPause || (index + 1) % PAUSE_EVERY === 0) await writer.pause();
    }
  } catch (error) {
    throw within(error, 'members', index);
  } finally {
    writer.discard();
  }
  if (!res.destroyed) writer.end(document.end());
}

async function collect(reply: Reply, representation: Representation, source: MemberSource): Promise<void> {
  const { res, settings, offer } = reply;
  const rel = representation.collection?.rel ?? 'item';
  const members: Maybe<Representation>[] = [];
  while (!res.destroyed) {
    const step = await source.next();
    if (step.done) break;
    if (members.push(step.value) > settings.collectLimit) {
      const available = settings.offers.all
        .filter(({ formatter }) => 'stream' in formatter)
        .map((one) => one.mediaType);
      const detail = `This collection has more than ${settings.collectLimit} members, which is too many for ${offer.mediaType}.`;
      sendProblem(res, new Problem({ status: 406, detail, available }), settings);
      return;
    }
  }
  if (res.destroyed) return;
  const all = [...toList(representation.embedded?.[rel] ?? []), ...members];
  reply.send({ ...representation, embedded: { ...representation.embedded, [rel]: all } });
}
