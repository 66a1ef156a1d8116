import { inMemory, ownStore } from './databases';
import { testStore } from './suite';

describe('memoryStore', () => testStore(inMemory, {}));
describe("a user's own store", () => testStore(ownStore, { isSynchronous: true }));
