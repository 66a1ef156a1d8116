/**
 * A representation has to say which definition it came from, in a way that its user never sees: `represent` gives
 * plain objects, which tests compare with `deepStrictEqual`. A WeakMap or a non-enumerable property would do, but
 * either takes several times as long as making the row's state (docs/performance.md). A private field does not.
 *
 * A class adds its fields to whatever its base constructor returns, so a subclass of this adds them to its argument.
 */
export const ReturnsArgument = function (object: object) {
  return object;
} as unknown as new (object: object) => object;
