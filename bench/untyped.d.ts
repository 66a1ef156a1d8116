declare module 'hal-serializer' {
  export default class Serializer {
    register(type: string, options: object): void;
    serialize(type: string, data: object, extra?: object): object;
  }
}

declare module 'express-hal' {
  export const middleware: import('express').RequestHandler;
}
