import 'reflect-metadata';
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Problem } from 'express-hypermedia';
import { get } from '../../support/app';

test('NestJS answers a Problem with its status', async () => {
  class Orders {
    pay() {
      throw new Problem({ status: 409, detail: 'It has been paid.' });
    }
  }
  class Shop {}
  Get('x')(Orders.prototype, 'pay', Object.getOwnPropertyDescriptor(Orders.prototype, 'pay'));
  Controller()(Orders);
  Module({ controllers: [Orders] })(Shop);
  const nest = await (
    await NestFactory.create(Shop, { logger: false, abortOnError: false, bodyParser: false })
  ).init();
  await get(nest.getHttpServer()).expect(409, { statusCode: 409, message: 'It has been paid.' });
  await nest.close();
});
