// What the page and the local server say to each other. The browser's code imports this file too.

export const CONSOLE_PATH = '/__docs';

export interface ConsoleSettings {
  /** The names of the environments, `mock` first. */
  readonly targets: readonly string[];
}

export type FieldPart = 'uri' | 'query' | 'headers' | 'body';

export interface Field {
  readonly part: FieldPart;
  readonly name: string;
  /** A `list` has a value on each line, and `json` is a structure. */
  readonly control: 'text' | 'list' | 'json' | 'file';
  readonly choices?: readonly string[];
  /** Whether its value is a string in JSON. */
  readonly isString?: boolean;
  readonly isRequired?: boolean;
  /** Its type and constraints. */
  readonly hint: string;
  readonly placeholder?: string;
  readonly text: string;
}

export interface BodyForm {
  readonly mediaType: string;
  readonly format: 'json' | 'form' | 'text' | 'file';
  /** Empty where the body is edited as a whole. */
  readonly fields: readonly Field[];
  readonly text: string;
}

export interface CredentialForm {
  readonly scheme: string;
  /** It takes a user name and a password in place of fields. */
  readonly isBasic: boolean;
  readonly fields: readonly Field[];
}

/** The answer to `GET /__docs/form?method=ANCHOR&example=NAME`. */
export interface Form {
  readonly exampleNames: readonly string[];
  /** The example stands for an error, so the environment must not mend its values. */
  readonly isPinned: boolean;
  readonly fields: readonly Field[];
  readonly credentials: readonly CredentialForm[];
  /** The one to start with comes first. */
  readonly bodies: readonly BodyForm[];
}

export interface Upload {
  readonly name: string;
  readonly mediaType: string;
  readonly base64: string;
}

export interface Entry {
  readonly part: FieldPart;
  readonly name: string;
  /** None for an empty field. */
  readonly texts: readonly string[];
  /** What the user has not touched yields to the environment. */
  readonly isEdited: boolean;
  readonly upload?: Upload;
}

export interface FormSubmission {
  /** The anchor of the method. */
  readonly method: string;
  /** The named example that filled the form. */
  readonly example?: string;
  readonly entries: readonly Entry[];
  /** Without `text` or `upload`, it is made from the entries. */
  readonly body?: {
    readonly mediaType: string;
    readonly text?: string;
    readonly upload?: Upload;
    readonly isEdited: boolean;
  };
}

export interface StepSubmission {
  /** The anchor of the guide. */
  readonly guide: string;
  readonly text: string;
  /** As the guide has it. */
  readonly original: string;
}

/** The body of `POST /__docs/send`. */
export type Submission = { readonly target: string } & (FormSubmission | StepSubmission);

export interface Finding {
  readonly place: string;
  readonly message: string;
  /** The line of the contract. */
  readonly at: string;
}

export interface ShownBody {
  readonly language: string;
  readonly text: string;
  readonly isCut: boolean;
  /** Lines count from 1, and `violation` is an index into the violations. */
  readonly marks: readonly { readonly line: number; readonly violation: number }[];
}

export interface Result {
  /** `refused` is a 4xx that the contract allows for. */
  readonly outcome: 'passed' | 'refused' | 'failed';
  readonly headline: string;
  readonly violations: readonly Finding[];
  readonly requestViolations: readonly Finding[];
  readonly notes: readonly string[];
  readonly status: number;
  readonly statusText: string;
  readonly durationMs: number;
  readonly headers: readonly { readonly name: string; readonly value: string; readonly isWrong: boolean }[];
  readonly body?: ShownBody;
  /** The request without what the environment added. */
  readonly curl: string;
  /** A token in the response, for later requests. */
  readonly token?: string;
}

/** The start of a request in a guide. */
export const REQUEST_LINE = /^\s*([A-Z]+) +((?:\/|https?:\/\/)\S*)(?: +HTTP\/[\d.]+)? *(?:\r?\n|$)/;
