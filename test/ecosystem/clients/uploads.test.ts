import axios from 'axios';
import HyRes from 'hy-res';
import { withServer } from '../../support/app';
import { EVERY_BYTE, uploadApp } from '../../support/upload-app';

const http = (config) => axios({ ...config, proxy: false }).catch((error) => Promise.reject(error.response));

test('hy-res uploads through a Siren action, and reads why a file is refused', async () => {
  const { app, inputs } = uploadApp();
  await withServer(app, async (origin) => {
    const home = await new HyRes.Root(`${origin}/`, http, [new HyRes.SirenExtension()]).follow().$promise;
    const upload = (content) => {
      const form = home.$form('upload');
      form.field('file').value = new File(content, 'Relatório.pdf', { type: 'application/pdf' });
      return form.submit().$promise;
    };
    await upload([EVERY_BYTE]);
    await expect(upload([EVERY_BYTE, 'a'])).rejects.toMatchObject({
      $response: { data: { detail: 'file must be a file of at most 256 bytes' } },
    });
  });
  expect(inputs).toEqual([
    { file: { name: 'Relatório.pdf', type: 'application/pdf', hex: EVERY_BYTE.toString('hex') }, note: '' },
  ]);
});
