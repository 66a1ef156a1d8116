import { isQueryMethod } from '../../model/resource';
import { splitUrl } from '../../urls/query';
import { ownMember, type Members } from '../../values/json';
import { show } from '../../values/usage-error';
import type { EntityForm } from '../read/entity';
import { preconditionOf, requestFor } from '../submission';
import { Watch } from './changes';
import { attempt, describe, isAnswer, some, type Findings, type Outcome } from './findings';
import type { Stranger } from './leaks';
import { samplesFor } from './samples';
import { identityOf, succeeded, type Sighting, type Walk } from './walk';

/** A form that a caller is offered. */
interface Offer {
  readonly form: EntityForm;
  readonly target: string;
  readonly sighting: Sighting;
  /** The same for the same form on every page of a list, whoever reads it. */
  readonly key: string;
}

interface ProbeOptions {
  readonly ignore: readonly string[];
  readonly values: Readonly<Record<string, object>>;
}

const REFUSALS = [401, 403, 404, 405, 410];

/** Has each stranger submit the caller's forms that they are not offered themselves. Every one should be refused. */
export async function checkWriting(
  caller: Walk,
  strangers: readonly Stranger[],
  options: ProbeOptions,
  findings: Findings,
): Promise<void> {
  const offers = new Map<string, Offer>();
  for (const offer of offersIn(caller, caller.sightings())) {
    if (!offers.has(offer.key) && !caller.options.skip(offer.target, offer.form.method)) {
      offers.set(offer.key, offer);
    }
  }
  const offered = strangers.map((stranger) => {
    const own = stranger.walk.sightings().filter(({ self }) => self === undefined || stranger.reached(self));
    return { stranger, keys: new Set(offersIn(stranger.walk, own).map(({ key }) => key)) };
  });
  // A DELETE that gets through would hide other leaks. So those come last, and children before their parents.
  const deletes = [...offers.values()].filter(({ form }) => form.method === 'DELETE');
  const depthOf = ({ target }: Offer) => target.split('/').length;
  const ordered = [
    ...[...offers.values()].filter(({ form }) => form.method !== 'DELETE'),
    ...deletes.toReversed().toSorted((a, b) => depthOf(b) - depthOf(a)),
  ];
  for (const offer of ordered) {
    for (const { stranger, keys } of offered) {
      if (!keys.has(offer.key) && !stranger.walk.limitReached) {
        await probe(offer, caller, stranger, options, findings);
      }
    }
  }
}

function offersIn(walk: Walk, sightings: readonly Sighting[]): Offer[] {
  return sightings.flatMap((sighting) =>
    sighting.entity.forms.flatMap((form) => {
      const target = walk.pathOf(form.target, sighting.answer);
      if (target === undefined || isQueryMethod(form.method)) return [];
      const key = `${form.method} ${sighting.entity.members ? splitUrl(target).path : identityOf(target)}`;
      return { form, target, sighting, key };
    }),
  );
}

async function probe(
  { form, target, sighting }: Offer,
  caller: Walk,
  { name, walk: { client } }: Stranger,
  { ignore, values }: ProbeOptions,
  findings: Findings,
): Promise<void> {
  const href = identityOf(sighting.self ?? sighting.answer.path);
  const watch = await Watch.begin(caller.client, href, ignore);
  // The caller's ETag may not be the stranger's, so `*` is tried too. Neither is a secret that guards anything.
  const preconditions = [
    {},
    succeeded(watch.before) ? preconditionOf(watch.before) : {},
    { 'if-match': '*' },
  ];
  const statusOf = (outcome: Outcome) => (isAnswer(outcome) ? outcome.response.status : 500);

  const submit = async (sample: Members) => {
    const request = await requestFor(form, target, sighting.entity.state, {
      ...sample,
      ...ownMember(values, form.name),
    });
    return firstOf(
      preconditions,
      // A redirect is not followed, because it may lead to a sign-in page that answers 200.
      (headers) => attempt(client.sendOnce({ ...request, headers })),
      (outcome) => ![412, 428].includes(statusOf(outcome)),
    );
  };
  const outcome = await firstOf(
    samplesFor(form, sighting, caller),
    submit,
    (one) => ![400, 409, 422].includes(statusOf(one)),
  );

  const changes = await watch.changes();
  const action = `the form ${show(form.name)} (${form.method} ${target})`;
  // `DELETE … WHERE owner = ?` finds nothing, and its handler may still answer 204.
  const deletedNothing =
    form.method === 'DELETE' &&
    identityOf(target) === href &&
    succeeded(watch.before) &&
    !sighting.entity.members;
  if (changes.length || (succeeded(outcome) && !deletedNothing)) {
    const effect = changes.length ? `, and changes ${some(changes)}` : '';
    findings.fault(
      'leak',
      href,
      `${name} can submit ${action}, which they are not offered. It ${describe(outcome)}${effect}.`,
    );
  } else if (!succeeded(outcome) && !REFUSALS.includes(statusOf(outcome))) {
    const hint = [400, 415, 422].includes(statusOf(outcome))
      ? ` Give a valid body in values.${form.name}.`
      : '';
    findings.undecided(
      'leak',
      href,
      `When ${name} submits ${action}, it ${describe(outcome)}, which does not show that they are refused.${hint}`,
    );
  }
}

/** Tries each candidate in turn. Gives the first outcome that settles the matter, or else the last. */
async function firstOf<T>(
  candidates: readonly T[],
  send: (candidate: T) => Promise<Outcome>,
  isSettled: (outcome: Outcome) => boolean,
): Promise<Outcome> {
  let outcome: Outcome = new Error('nothing was sent');
  for (const candidate of candidates) {
    outcome = await send(candidate);
    if (isSettled(outcome)) break;
  }
  return outcome;
}
