import type { Response } from 'express';
import { isAbsent, type RepresentationInput } from '../../model/representation';
import type { Resource } from '../../model/resource';
import { explain, show, within } from '../../values/usage-error';
import { refusePromise } from '../middleware';
import { ChunkWriter } from './chunk-writer';
import { setExposed } from './headers';
import { layoutFor } from './json-settings';
import { isCutShort, stateOf } from '../request/state';
import { sourceOf, type StreamedMembers, type MemberSource } from './member-source';
import { mayRefuse, Reply } from './reply';
import { forbidsContent, isCached } from './send-bytes';
import { sendProblem } from '../errors/send-problem';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';

/** Also pause after this many members. Absent ones fill no chunk, and a run of them would block the process. */
const PAUSE_EVERY = 1024;

export async function sendStream(
  res: Response,
  given: RepresentationInput,
  members: StreamedMembers,
): Promise<void> {
  let source: MemberSource | undefined;
  const interrupt = () => source?.interrupt();
  const state = stateOf(res.req);
  state.answer ??= 'streaming';
  res.on('close', interrupt);
  try {
    source = sourceOf(members);
    const reply = Reply.begin(res, given);
    if (reply?.offer.formatter.stream) await stream(reply, given, reply.resolve(given, true), source, 0);
    else if (reply) await collect(reply, given, source);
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

/**
 * Writes the collection in pieces. `taken` counts the members that `collect` has already put in `collection`.
 */
async function stream(
  reply: Reply,
  given: RepresentationInput,
  collection: Resource,
  source: MemberSource,
  taken: number,
): Promise<void> {
  const { res, offer, context } = reply;
  const resolver = context.resolver.forMembersOf(given, collection.self);
  const document = offer.formatter.stream?.(collection, context);
  if (!document) throw new TypeError(`res.halStream: the formatter for ${offer.mediaType} gave no stream.`);
  const owner = `the formatter for ${offer.mediaType}`;
  refusePromise(document, owner, 'stream');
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
  const layout = layoutFor(res.req, offer.mediaType);
  const laidOut = (piece: unknown) => {
    if (typeof piece === 'string') return layout?.apply(piece) ?? piece;
    throw new TypeError(`res.halStream: the stream of ${owner} gave ${show(piece)}. Return a string.`);
  };
  writer.add(laidOut(document.start));
  for (const member of collection.collection?.members.items ?? []) {
    writer.add(laidOut(document.member(member)));
  }
  let index = taken;
  try {
    for (; !res.destroyed; index++) {
      let step = source.next();
      if (step instanceof Promise) {
        // Until the first member, a failure can still be answered with a problem.
        if (index > 0) writer.flushWhenIdle();
        step = await step;
      }
      if (step.done) break;
      if (!isAbsent(step.value)) writer.add(laidOut(document.member(resolver.resource(step.value))));
      if (writer.mustPause || (index + 1) % PAUSE_EVERY === 0) await writer.pause();
    }
  } catch (error) {
    throw within(error, 'members', index);
  } finally {
    writer.discard();
  }
  if (!res.destroyed) writer.end(laidOut(document.end()));
}

async function collect(reply: Reply, given: RepresentationInput, source: MemberSource): Promise<void> {
  const { res, settings, offer, context } = reply;
  const resolver = context.resolver.forMembersOf(given, reply.resolve({ links: given.links }).self);
  const members: Resource[] = [];
  let taken = 0;
  try {
    for (; !res.destroyed && taken <= settings.collectLimit; taken++) {
      const step = await source.next();
      if (step.done) break;
      if (!isAbsent(step.value)) members.push(resolver.resource(step.value));
    }
  } catch (error) {
    throw within(error, 'members', taken);
  }
  if (res.destroyed) return;
  const whole = withMembers(reply.resolve(given, true), members);
  if (taken <= settings.collectLimit) {
    reply.send(whole);
    return;
  }
  const { streaming } = settings.offers;
  const other =
    settings.offers.chooseForStream(res.req.headers.accept) ?? (mayRefuse(res) ? undefined : streaming[0]);
  if (other) {
    return stream(new Reply(res, settings, other, given, context.resolver), given, whole, source, taken);
  }
  const detail = phrase('This collection has more than {max} members, which is too many for {type}.', {
    max: settings.collectLimit,
    type: offer.mediaType,
  });
  sendProblem(
    res,
    wordedProblem({ status: 406, detail, available: streaming.map(({ mediaType }) => mediaType) }),
    settings,
  );
}

function withMembers(resource: Resource, more: readonly Resource[]): Resource {
  const { collection, embedded } = resource;
  if (!collection) return resource;
  const members = { ...collection.members, items: [...collection.members.items, ...more] };
  return {
    ...resource,
    embedded: embedded.map((relation) => (relation === collection.members ? members : relation)),
    collection: { ...collection, members },
  };
}
