import type { Problem } from '../../model/problem';
import { wordedProblem } from '../../model/worded-problem';
import type { Phrase } from '../../words/phrase';

/** The answer to a request whose body is not the document that its Content-Type promises. */
export const refusal = (detail: Phrase): Problem => wordedProblem({ status: 400, detail });
