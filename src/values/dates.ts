const DAY = 86_400_000;
const YEAR_10000 = Date.UTC(10_000, 0);
const YEAR_1000 = Date.UTC(1000, 0);
/** Days from 1 March of the year 0 to 1970. In a year that starts in March, the leap day comes last. */
const DAYS_TO_1970 = 719_468;
const [ZERO, HYPHEN, T, COLON, DOT, Z] = [0x30, 0x2d, 0x54, 0x3a, 0x2e, 0x5a];

/**
 * A method of `Date`, unless the application has replaced it. A replacement must run, so the fast path is used only
 * with the built-in ones.
 */
function builtIn(name: keyof Date): unknown {
  const method: unknown = Reflect.get(Date.prototype, name);
  return String(method).includes('[native code]') ? method : undefined;
}

const [TO_JSON, TO_ISO_STRING] = [builtIn('toJSON'), builtIn('toISOString')];

const divide = (dividend: number, divisor: number) => (dividend / divisor) | 0;
const tens = (value: number) => ZERO + divide(value, 10);
const ones = (value: number) => ZERO + (value % 10);

/** What `date.toJSON(key)` gives. The engine formats through `printf`, which arithmetic beats ten times over. */
export function dateToJson(date: Date, key: string): unknown {
  const time = date.toJSON === TO_JSON && date.toISOString === TO_ISO_STRING ? date.getTime() : NaN;
  return time >= YEAR_1000 && time < YEAR_10000 ? toTimestamp(time) : date.toJSON(key);
}

function toTimestamp(time: number): string {
  const days = Math.floor(time / DAY);
  const milliseconds = (time - days * DAY) | 0;
  // Counted in quarter days, a century is 146,097 long on average and a year 1,461.
  const quarters = 4 * ((days + DAYS_TO_1970) | 0) + 3;
  const quartersOfCentury = (quarters % 146_097) | 3;
  const dayOfYear = (quartersOfCentury % 1461) >> 2;
  // From March on, every five months have 153 days.
  const monthsFromMarch = divide(5 * dayOfYear + 2, 153);
  const day = dayOfYear - divide(153 * monthsFromMarch + 2, 5) + 1;
  const month = ((monthsFromMarch + 2) % 12) + 1;
  const year = 100 * divide(quarters, 146_097) + divide(quartersOfCentury, 1461) + (month <= 2 ? 1 : 0);
  const century = divide(year, 100);
  const hours = divide(milliseconds, 3_600_000);
  const minutes = divide(milliseconds, 60_000) % 60;
  const seconds = divide(milliseconds, 1000) % 60;
  const hundredths = divide(milliseconds, 10) % 100;
  // prettier-ignore
  return String.fromCharCode(
    tens(century), ones(century), tens(year % 100), ones(year), HYPHEN,
    tens(month), ones(month), HYPHEN, tens(day), ones(day), T,
    tens(hours), ones(hours), COLON, tens(minutes), ones(minutes), COLON, tens(seconds), ones(seconds), DOT,
    tens(hundredths), ones(hundredths), ones(milliseconds), Z,
  );
}
