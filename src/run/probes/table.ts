// The kinds of probe. A row makes a kind's requests, and says which answer is right and which says nothing.
import type { Operation } from '../../contract/model/contract.js';
import { clientCredentialsOf } from '../../contract/model/operation.js';
import type { ProbeKind } from '../../results/probe-kinds.js';
import type { Case, Change, PlannedRequest } from '../cases/case.js';
import { anotherValue, changesClientCredential, emptyBody, unstatedRule, wrongClientSecret } from './variations.js';

export interface Variation {
  /** It stands in brackets at the end of the case's id. */
  readonly label: string;
  readonly change?: Change;
}

/** What the probes of one operation start from. */
export interface ProbeSource {
  readonly main: Case;
  /** One change to one input each, to a value just inside or outside its type. */
  readonly inputs: readonly (Variation & { readonly isValid: boolean })[];
  /** A second valid request does no harm, as one that deletes or logs out would. */
  readonly mayRepeat: boolean;
  readonly isLogin: boolean;
  /** The main case that creates what this operation updates. */
  readonly create?: Case;
}

export interface ProbeAnswer {
  readonly operation: Operation;
  readonly change?: Change;
  readonly request: PlannedRequest;
  readonly status: number;
  /** `raml-runner mock` gave it from the contract. */
  readonly isCanned: boolean;
}

interface ProbeRow {
  /** What its cases have in place of the main case's. `expect` is the right answer. */
  readonly traits: Pick<Case, 'expect' | 'isValid' | 'credentials' | 'followsDelete'>;
  readonly variations: (source: ProbeSource) => readonly Variation[];
  /** Why an answer says nothing about the server, if so. */
  readonly doubt?: (answer: ProbeAnswer) => string | undefined;
  /** What the built-in mock must do for the probe to show anything, and the reason to skip it otherwise. */
  readonly needs?: readonly ['keepsState' | 'checksCredentials' | 'asksForCredentials' | 'validatesRequests', string];
}

const CLASH = '409: the request clashes with existing data, which says nothing about its change';

const isSecured = ({ main, isLogin }: ProbeSource): boolean => !isLogin && !main.operation.allowsAnonymous;

export const PROBES: Readonly<Record<ProbeKind, ProbeRow>> = {
  invalid: {
    traits: { expect: 'refusal', isValid: false },
    variations: ({ inputs }) => inputs.filter(({ isValid }) => !isValid),
    doubt: ({ status, operation, change }) => {
      if (status === 409) return CLASH;
      const isTurnedAway = status === 429 || (status === 401 && !changesClientCredential(operation, change));
      return isTurnedAway ? `${status}: the request was turned away before it was validated` : undefined;
    },
    needs: ['validatesRequests', 'the built-in mock has validation turned off'],
  },
  boundary: {
    traits: { expect: 'success', isValid: true },
    variations: ({ main, inputs, mayRepeat, create }) => {
      const bounds = [...inputs.filter(({ isValid }) => isValid), ...(mayRepeat ? emptyBody(main) : [])];
      return bounds.length === 0 && create ? anotherValue(main, create) : bounds;
    },
    doubt: ({ status, request, change }) => {
      if (status === 409) return CLASH;
      const rule = status === 400 || status === 422 ? unstatedRule(request, change) : undefined;
      return rule && `${status}: at this bound the value ${rule}, which the server may rightly ask for`;
    },
  },
  'no-credentials': {
    traits: { expect: [401, 403], isValid: false, credentials: 'none' },
    variations: (source) => (isSecured(source) ? [{ label: 'no credentials' }] : []),
    needs: ['asksForCredentials', 'the built-in mock asks for credentials only with mock.requireAuth'],
  },
  'wrong-credentials': {
    traits: { expect: [401, 403], isValid: false, credentials: 'wrong' },
    variations: (source) => {
      const client = source.isLogin ? undefined : clientCredentialsOf(source.main.operation);
      const ofSchemes = isSecured(source) ? [{ label: 'wrong credentials' }] : [];
      return client ? [...ofSchemes, wrongClientSecret(source.main, client)] : ofSchemes;
    },
    needs: ['checksCredentials', 'the built-in mock accepts any credentials'],
  },
  gone: {
    traits: { expect: [404, 410], isValid: false, followsDelete: true },
    variations: () => [{ label: 'after DELETE' }],
    doubt: ({ isCanned }) => (isCanned ? 'the mock keeps no state for this resource' : undefined),
    needs: ['keepsState', 'the built-in mock keeps no state'],
  },
};
