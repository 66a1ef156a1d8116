const express = require('express');
const { problems, readBody, validate } = require('express-hypermedia');

/** All that is still in use, in the heap and outside it, where a File keeps its bytes. */
function liveBytes() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const hasBusboy = () => Object.keys(require.cache).some((path) => path.includes('busboy'));
validate({}, { urlencoded: true });
const isLoadedEarly = hasBusboy();

let start;
let peak;
const sample = () => (peak = Math.max(peak, liveBytes() - start));

const app = express();
app.get('/busboy', (req, res) => res.json([isLoadedEarly, hasBusboy()]));
app.get('/peak', (req, res) => res.json(peak));
app.post(
  '/',
  (req, res, next) => {
    [start, peak] = [liveBytes(), 0];
    let unsampled = 0;
    req.on('data', ({ length }) => {
      if ((unsampled += length) < 2 * 1024 ** 2) return;
      unsampled = 0;
      sample();
    });
    next();
  },
  readBody({ multipart: true }),
  (req, res) => {
    sample();
    res.json(req.body.f.size);
  },
);
app.use(problems());

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
