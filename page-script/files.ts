import { all } from './dom';
import { isList, isRecord } from './json';
import type { Complaint } from './problems';
import { say } from './words';

/** Files that the schema would refuse, found before they have been uploaded for nothing. */
export function oversizedFiles(form: HTMLFormElement): Complaint[] {
  return all<HTMLInputElement>('[type=file][data-max-size]', form).flatMap((field) => {
    const limit = Number(field.dataset.maxSize);
    const tooLarge = [...(field.files ?? [])].filter(({ size }) => size > limit);
    return tooLarge.map(({ name }) => ({
      field,
      detail: say('fileTooLarge', { name, size: sizeText(limit) }),
    }));
  });
}

function sizeText(bytes: number): string {
  const [unit, size] = bytes >= 1e6 ? ['megabyte', 1e6] : bytes >= 1e3 ? ['kilobyte', 1e3] : ['byte', 1];
  const style = { style: 'unit', unit, unitDisplay: size > 1 ? 'short' : 'long' } as const;
  return (Math.floor((bytes / size) * 10) / 10).toLocaleString(document.documentElement.lang, style);
}

export function holdsFile(value: unknown): boolean {
  return (
    value instanceof File || ((isList(value) || isRecord(value)) && Object.values(value).some(holdsFile))
  );
}
