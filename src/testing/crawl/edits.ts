import { show } from '../../values/usage-error';
import type { EntityForm } from '../read/entity';
import { preconditionOf, requestFor } from '../submission';
import { Watch } from './changes';
import { attempt, describe, isAnswer, some, type Findings } from './findings';
import { identityOf, succeeded, type Walk } from './walk';

/** A PUT with no fields is an action, such as "star", and is meant to change something. */
const isEdit = ({ method, fields }: EntityForm) =>
  (method === 'PUT' || method === 'PATCH') && fields.length > 0;

/** Submits each edit form untouched, as the caller, and reports what that changes. */
export async function checkEdits(walk: Walk, ignore: readonly string[], findings: Findings): Promise<void> {
  const { client, options } = walk;
  const done = new Set<string>();
  for (const { outcome } of walk.visits.values()) {
    if (!succeeded(outcome) || !outcome.entity) continue;
    const path = identityOf(outcome.path);
    for (const { name, method, target: href } of outcome.entity.forms.filter(isEdit)) {
      const target = walk.pathOf(href, outcome);
      const key = JSON.stringify([name, target]);
      if (target === undefined || done.has(key) || options.skip(target, method)) continue;
      done.add(key);

      // An earlier write may have changed the resource, so the form and the ETag are those of a fresh copy.
      const watch = await Watch.begin(client, path, ignore);
      const { before } = watch;
      const form = succeeded(before) && before.entity?.forms.find((one) => one.name === name);
      if (!form) continue;
      const request = await requestFor(form, target, before.entity?.state ?? {}, {});
      const result = await attempt(client.sendOnce({ ...request, headers: preconditionOf(before) }));
      const changes = await watch.changes();
      const action = `Submitting the form ${show(name)} untouched`;
      if (changes.length) {
        findings.fault(
          'edit',
          path,
          `${action} changes ${some(changes)}. If that is meant, list the name in "ignore".`,
        );
      } else if (!isAnswer(result) || result.response.status >= 500) {
        findings.fault('edit', path, `${action} ${describe(result)}.`);
      } else if (result.response.status >= 400) {
        findings.undecided('edit', path, `${action} ${describe(result)}.`);
      }
      const difference = succeeded(result) ? options.contract.differenceOf(method, result) : undefined;
      if (difference !== undefined) findings.fault('schema', target, difference);
    }
  }
}
