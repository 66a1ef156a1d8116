import type { Request } from 'express';
import type { Protocol } from '../../formats/protocol';
import type { OfferedType } from '../../http/offers';
import { parseMediaType, splitOutsideQuotes, type MediaType } from '../../http/syntax';
import { wordedProblem } from '../../model/worded-problem';
import { show } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import { mayHaveBody } from '../input/receive';
import { settingsOf } from '../request/state';

/** The protocol of the format in which the request will be answered. */
export function protocolOfAnswer(req: Request): Protocol | undefined {
  const { offers } = settingsOf(req);
  return offers.withProtocol.length ? offers.choose(req.headers.accept)?.formatter.protocol : undefined;
}

/** The protocol of the format in which the request's body was sent. */
export function protocolOfBody(req: Request): Protocol | undefined {
  const { withProtocol } = settingsOf(req).offers;
  const type = withProtocol.length ? parseMediaType(req.headers['content-type'] ?? '') : undefined;
  return withProtocol.find(({ essence }) => essence === type?.essence)?.formatter.protocol;
}

/** Throws a 415 or a 406 where a protocol's media type has a parameter that the protocol does not accept. */
export function checkMediaTypes(req: Request): void {
  const { accept = '', 'content-type': contentType = '' } = req.headers;
  if (!accept.includes(';') && !contentType.includes(';')) return;
  for (const offer of settingsOf(req).offers.withProtocol) {
    const { essence: type } = offer;
    if (!`${accept} ${contentType}`.toLowerCase().includes(type)) continue;
    const ofOffer = (text: string) =>
      [parseMediaType(text)].filter((one): one is MediaType => one?.essence === type);
    // Some clients send Content-Type with every request.
    const [inBody] = mayHaveBody(req) ? ofOffer(contentType) : [];
    const wrong = inBody && refusedParameter([...inBody.parameters], offer);
    if (wrong) throw refusal(415, wrong, type);
    const inAccept = splitOutsideQuotes(accept, ',')
      .flatMap(ofOffer)
      .map(({ parameters }) =>
        refusedParameter(
          [...parameters].filter(([name]) => name !== 'q'),
          offer,
        ),
      );
    if (inAccept[0] && inAccept.every(Boolean)) throw refusal(406, inAccept[0], type);
  }
}

function refusedParameter(parameters: [string, string][], { formatter }: OfferedType): string | undefined {
  return parameters
    .find(([name, value]) => formatter.protocol?.acceptsParameter?.(name, value) === false)
    ?.join('=');
}

function refusal(status: 406 | 415, parameter: string, type: string): Error {
  const detail = phrase('{type} does not take the parameter {parameter}.', {
    type,
    parameter: show(parameter),
  });
  return wordedProblem({ status, detail });
}
