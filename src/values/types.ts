/** An intersection as one object type, which is how an editor should show it. */
// eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- it keeps this name out of users' declarations
export type Flatten<T> = { [K in keyof T]: T[K] } & unknown;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- what Express gives a body that has no type
export type Untyped = any;
