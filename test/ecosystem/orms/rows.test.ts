import { defineResource, route } from 'express-hypermedia';
import mongoose from 'mongoose';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { ALL_TYPES, HAL_FORMS, render } from '../../support/app';

describe('a Mongoose document', () => {
  const { Schema, Types } = mongoose;
  const [A, B] = ['a', 'b'].map((digit) => digit.repeat(24));
  const ref = { type: Schema.Types.ObjectId, ref: 'Studio' };
  const Studio = mongoose.model(
    'Studio',
    new Schema(
      { name: String },
      {
        methods: {
          shout() {
            return this.name.toUpperCase();
          },
        },
      },
    ),
  );
  const Movie = mongoose.model('Movie', new Schema({ title: String, studio: ref, partners: [ref] }));
  const StudioResource = defineResource()({
    fields: { name: (studio) => studio.shout() },
    links: { self: route('/s/:id') },
  });
  const MovieResource = defineResource()({
    type: 'Movie',
    links: {
      self: route('/m/:_id'),
      alternate: route('/m/:id'),
      studio: route('/s/:id').with({ id: 'studio' }),
    },
    embedded: { studio: { resource: StudioResource }, partners: { resource: StudioResource } },
  });
  const unpopulated = new Movie({ _id: A, title: 'Up', studio: new Types.ObjectId(B), partners: [B] });

  test('fills routes from its ids, and a bare id is not loaded', async () => {
    expect(await render(MovieResource.represent(unpopulated))).toEqual({
      _links: { self: { href: `/m/${A}` }, alternate: { href: `/m/${A}` }, studio: { href: `/s/${B}` } },
      _id: A,
      title: 'Up',
    });
  });

  test.each(ALL_TYPES)('is written in %s', async (type) => {
    expect(JSON.stringify(await render(MovieResource.represent(unpopulated), type))).toContain(`/m/${A}`);
  });

  test('embeds populated references, which keep their id and their methods', async () => {
    const studio = new Studio({ _id: B, name: 'Pixel' });
    const embed = { _links: { self: { href: `/s/${B}` } }, name: 'PIXEL' };
    const { _links, _embedded } = await render(
      MovieResource.represent(new Movie({ _id: A, studio, partners: [studio] })),
    );
    expect([_links.studio, _embedded]).toEqual([embed._links.self, { studio: embed, partners: [embed] }]);
  });
});

describe('a Sequelize row', () => {
  // Building rows needs no connection.
  const sequelize = new Sequelize({ dialect: 'postgres' });
  class Ticket extends Model {
    isOpen() {
      return this.status === 'open';
    }

    get label() {
      return `#${this.id}`;
    }

    toJSON() {
      const { pin, ...shown } = super.toJSON();
      return shown;
    }
  }
  Ticket.init({ status: DataTypes.STRING, pin: DataTypes.STRING }, { sequelize, timestamps: false });
  Ticket.hasMany(Ticket, { as: 'parts' });
  const TicketResource = defineResource()({
    title: (ticket) => ticket.label,
    fields: {
      pin: 'pin',
      open: (ticket) => ticket.isOpen(),
      isNew: (ticket, context, row) => row.isNewRecord,
    },
    links: { self: route('/t/:id'), next: (ticket) => ticket.isOpen() && '/next' },
    embedded: { parts: { resource: () => TicketResource } },
    forms: {
      close: { method: 'POST', when: (ticket) => ticket.isOpen(), permit: (ticket) => ticket.get('pin') },
    },
    lockVersion: (ticket) => ticket.getDataValue('id'),
  });

  test("has its methods in every function, and so have its included rows, yet toJSON's secrets stay hidden", async () => {
    const ticket = Ticket.build(
      { id: 1, status: 'open', pin: '1234', parts: [{ id: 2, status: 'done' }] },
      { include: 'parts' },
    );
    const representation = TicketResource.represent(ticket);
    const { _links, _embedded, _templates, ...state } = await render(representation, HAL_FORMS);
    expect([representation.title, state, _links.next, Object.keys(_templates)]).toEqual([
      '#1',
      { open: true, isNew: true },
      { href: '/next' },
      ['close'],
    ]);
    expect(_embedded.parts).toEqual([{ _links: { self: { href: '/t/2' } }, open: false, isNew: true }]);
  });
});

test('a function does not see a property that toJSON leaves out, except on the row itself', () => {
  const fields = {
    seen: (data) => data.pin,
    all: (data) => ({ ...data }),
    asked: (data, context, row) => row.pin,
  };
  const row = { pin: 1, toJSON: () => ({ id: 2 }) };
  expect(defineResource({ fields }).represent(row).state).toEqual({ all: { id: 2 }, asked: 1 });
});

test.each([[3], ['a'], [3n], [[3, 4]]])(
  '%p in place of a related row is a relation that is not loaded',
  (owner) => {
    const Thing = defineResource({ fields: [], embedded: { owner: { resource: defineResource({}) } } });
    expect(Thing.represent({ owner }).embedded).toBeUndefined();
  },
);
