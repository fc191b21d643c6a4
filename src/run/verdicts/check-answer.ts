// Holds the answer to a case against the contract, and notes the secrets in it before anything is reported.
import { checkResponse } from '../../contract/check/response.js';
import type { Exchange } from '../../environment/net/client.js';
import { declares } from '../../inference/resources/declared.js';
import type { Answered, Sent } from '../attempt.js';
import { answerOf, LARGEST_SEARCHED } from '../items/answer.js';
import type { OpenTarget } from '../open-target.js';
import { sameStreamAs } from './undeclared-stream.js';

/** Rejects where the body is past our limits. */
export async function checkAnswer(
  sent: Sent,
  exchange: Exchange,
  { abilities, secrets, session }: OpenTarget,
  strict?: boolean,
): Promise<Answered> {
  const { operation, probe, role } = sent.testCase;
  const { response } = exchange;
  // A finished job points to its result.
  const isSeeOther = role.effect === 'read' && response.status === 303 && declares(operation, 303);
  const expect = isSeeOther && sent.testCase.expect === 'success' ? [303] : sent.testCase.expect;
  const statusOnly = probe !== undefined && abilities.isOwnRefusal(response);
  const verdict = await checkResponse(operation, response, { expect, strict, statusOnly });
  const answer = answerOf(exchange, verdict.value);
  const mayHoldSecrets = response.body.length <= LARGEST_SEARCHED && secrets.mayBeIn(response.body.toString());
  if (mayHoldSecrets) secrets.addNamed(answer.value, 'seen');
  if (role.effect === 'login' && response.status < 400) secrets.addGranted(answer.value ?? answer.text);
  verdict.notes.push(...(session.bridge?.takeNotes() ?? []));
  return {
    kind: 'answered',
    sent,
    exchange,
    answer,
    verdict,
    sameStreamAs: sameStreamAs(sent.testCase, response, verdict, session.streams),
  };
}
