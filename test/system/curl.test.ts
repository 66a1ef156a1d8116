import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withServer } from '../support/app';
import { findProgram, run } from '../support/programs';
import { EVERY_BYTE, uploadApp } from '../support/upload-app';

let folder;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'uploads-'));
  writeFileSync(join(folder, 'Relatório 年.pdf'), EVERY_BYTE);
  writeFileSync(join(folder, 'over.txt'), 'a'.repeat(257));
  writeFileSync(join(folder, 'empty.txt'), '');
  writeFileSync(join(folder, 'large.txt'), 'a'.repeat(3_000_000));
  writeFileSync(
    join(folder, 'cut.txt'),
    '--XX\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nab',
  );
});
afterAll(() => rmSync(folder, { recursive: true }));

async function curl(...args) {
  const { app, inputs } = uploadApp();
  const text = await withServer(app, (origin) =>
    run(findProgram('curl'), ['-sS', '--noproxy', '*', ...args, origin], folder),
  );
  return { answer: JSON.parse(text), inputs };
}

test('curl uploads files beside other fields', async () => {
  const parts = [
    'file=@Relatório 年.pdf',
    'scans=@empty.txt;filename="../a \\"b\\".txt"',
    'year=2030',
    'note=Zoë',
  ];
  expect((await curl(...parts.flatMap((part) => ['-F', part]))).inputs).toEqual([
    {
      file: { name: 'Relatório 年.pdf', type: 'application/pdf', hex: EVERY_BYTE.toString('hex') },
      scans: [{ name: 'a "b".txt', type: 'text/plain', hex: '' }],
      year: 2030,
      note: 'Zoë',
    },
  ]);
});

test.each([
  [['-F', 'file=@over.txt'], 422, 'file must be a file of at most 256 bytes'],
  [['-F', 'file=over.txt'], 422, 'file must be a file'],
  [['-F', 'file=@empty.txt;filename='], 422, 'file is required'],
  [['-F', 'file=@large.txt'], 413, 'limit of 4096 bytes'],
  [['-F', 'file=@large.txt', '-H', 'Transfer-Encoding: chunked'], 413, 'limit of 4096 bytes'],
  [['--data-binary', '@cut.txt', '-H', 'Content-Type: multipart/form-data'], 400, 'names no boundary'],
  [
    ['--data-binary', '@cut.txt', '-H', 'Content-Type: multipart/form-data; boundary=XX'],
    400,
    'ends before its closing boundary',
  ],
])('curl %j gets %i: %s', async (args, status, detail) => {
  expect(await curl(...args)).toMatchObject({
    answer: { status, detail: expect.stringContaining(detail) },
    inputs: [],
  });
});
