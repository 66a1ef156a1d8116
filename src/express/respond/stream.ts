import type { Response } from 'express';
import { Problem } from '../../model/problem';
import { isAbsent, type Maybe, type Representation } from '../../model/representation';
import { toList } from '../../values/json';
import { explain, within } from '../../values/mistake';
import { ChunkWriter } from './chunk-writer';
import { setExposed } from '../headers';
import { isCutShort, stateOf } from '../request-state';
import { sourceOf, type Members, type MemberSource } from './member-source';
import { mayRefuse, Reply } from './reply';
import { forbidsContent, isCached } from './send-bytes';
import { sendProblem } from '../errors/send-problem';

/** Members that are left out fill no chunk, so their number also brings on a pause. */
const PAUSE_EVERY = 1024;

export async function sendStream(res: Response, given: Representation, members: Members): Promise<void> {
  let source: MemberSource | undefined;
  const interrupt = () => source?.interrupt();
  const state = stateOf(res.req);
  state.answer ??= 'streaming';
  res.on('close', interrupt);
  try {
    source = sourceOf(members);
    const reply = Reply.begin(res, given);
    if (reply) await (reply.offer.formatter.stream ? stream : collect)(reply, given, source);
    state.answer = 'complete';
  } catch (error) {
    if (state.answer === 'streaming') state.answer = undefined;
    // Only a broken connection can tell the client that the list is incomplete.
    if (isCutShort(res)) res.destroy();
    throw explain(error, 'res.halStream', 'the representation');
  } finally {
    res.off('close', interrupt);
    await source?.close();
  }
}

async function stream(reply: Reply, given: Representation, source: MemberSource): Promise<void> {
  const { res, offer, context } = reply;
  const { resolver } = context;
  const collection = reply.resolve(given, true);
  resolver.finish();
  const document = offer.formatter.stream?.(collection, context);
  if (!document) throw new TypeError(`res.halStream: the formatter for ${offer.mediaType} gave no stream.`);
  const etag = reply.etag();
  if (isCached(res, etag)) res.status(304);
  const writer = new ChunkWriter(res, () => {
    reply.setHeaders(collection);
    if (!forbidsContent(res)) res.setHeader('Content-Type', offer.contentType);
    if (etag !== undefined) setExposed(res, 'ETag', etag);
  });
  if (res.req.method === 'HEAD' || forbidsContent(res)) {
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
      if (!isAbsent(step.value)) {
        writer.add(document.member(resolver.member(step.value, given, collection.self)));
      }
      if (writer.mustPause || (index + 1) % PAUSE_EVERY === 0) await writer.pause();
    }
  } catch (error) {
    throw within(error, 'members', index);
  } finally {
    writer.discard();
  }
  if (!res.destroyed) writer.end(document.end());
}

async function collect(reply: Reply, given: Representation, source: MemberSource): Promise<void> {
  const { res, settings, offer } = reply;
  const members: Maybe<Representation>[] = [];
  while (!res.destroyed && members.length <= settings.collectLimit) {
    const step = await source.next();
    if (step.done) break;
    members.push(step.value);
  }
  if (res.destroyed) return;
  const collection = given.collection || {};
  const { rel = 'item' } = collection;
  const whole = {
    ...given,
    collection,
    embedded: { ...given.embedded, [rel]: [...toList(given.embedded?.[rel] ?? []), ...members] },
  };
  if (members.length <= settings.collectLimit) {
    reply.send(whole);
    return;
  }
  const { streaming } = settings.offers;
  const other =
    settings.offers.chooseForStream(res.req.headers.accept) ?? (mayRefuse(res) ? undefined : streaming[0]);
  if (other) return stream(new Reply(res, settings, other, given), whole, source);
  const detail = `This collection has more than ${settings.collectLimit} members, which is too many for ${offer.mediaType}.`;
  sendProblem(
    res,
    new Problem({ status: 406, detail, available: streaming.map(({ mediaType }) => mediaType) }),
    settings,
  );
}
