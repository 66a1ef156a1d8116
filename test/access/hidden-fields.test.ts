import { defineResource, route } from 'express-hypermedia';
import { ALL_TYPES, render } from '../support/app';
import { TASKS, workspace } from '../support/workspace';

test.each(ALL_TYPES)(
  '%s has no trace of a field that the caller may not read, nor of its relation',
  async (type) => {
    const { as } = workspace('store');
    for (const path of [`${TASKS}/1?embed=assignee`, `${TASKS}?embed=assignee`]) {
      const seen = async (user) => {
        const { text, headers } = await as(user).get(path).set('Accept', type).expect(200);
        return [/\bcost\b/i, /reviewer/i, /members\/1/].map((trace) => trace.test(text + headers.link));
      };
      expect([await seen('bob'), await seen('ann')]).toEqual([Array(3).fill(false), Array(3).fill(true)]);
    }
  },
);

const own = (row, { user }) => row.user_name === user;
const ROW = { id: 1, user_name: 'ann', pay_grade: 731, boss_id: 9 };
const shownTo = (user, spec, view) =>
  render(
    defineResource()({ links: { self: route('/staff/:id') }, ...spec }).represent(ROW, {
      context: { user },
      view,
    }),
    'application/prs.hal-forms+json',
  );

test.each([
  ['with no fields', { access: { pay_grade: { read: own } } }],
  ['in another case', { case: 'camel', access: { payGrade: { read: own } } }],
  ["under the row's name", { case: 'camel', access: { pay_grade: { read: own } } }],
  ['renamed', { fields: { grade: 'pay_grade', again: 'pay_grade' }, access: { grade: { read: own } } }],
  ['computed', { fields: { grade: (row) => row.pay_grade }, access: { grade: { read: own } } }],
  [
    'renamed by a view',
    {
      fields: ['pay_grade'],
      views: { v: { fields: { g: 'pay_grade' } } },
      access: { pay_grade: { read: own } },
    },
    'v',
  ],
  [
    'in a link',
    { links: { self: '/a', grade: route('/grades/:pay_grade') }, access: { pay_grade: { read: own } } },
  ],
  [
    "in a form's target",
    {
      forms: { raise: { method: 'POST', target: route('/grades/:pay_grade') } },
      access: { pay_grade: { read: own } },
    },
  ],
])('a field is hidden %s', async (_, spec, view = undefined) => {
  expect(JSON.stringify(await shownTo('ann', spec, view))).toContain('731');
  expect(JSON.stringify(await shownTo('bob', spec, view))).not.toContain('731');
});

test('a rule that gives a promise shows nothing', () => {
  const Staff = defineResource()({ access: { pay_grade: { read: () => Promise.reject(new Error('No')) } } });
  expect(() => Staff.represent(ROW)).toThrow('access.pay_grade.read gave a promise');
});

test.each([
  [{ fields: ['id', 'rate'], access: { rtae: { read: own } } }, 'access.rtae is not a field of the state'],
  [{ access: { rate: {} } }, 'access.rate protects nothing'],
  [{ access: { rate: { reed: own } } }, 'access.rate.reed is not a known key'],
  [{ access: { rate: { read: false } } }, 'access.rate.read is false'],
  [
    { links: { self: route('/a/:id') }, access: { id: { read: own } } },
    'access.id.read cannot hide a field that is in the path',
  ],
])('%#: a wrong rule is refused at start-up', (spec, message) => {
  expect(() => defineResource()(spec)).toThrow(message);
});
