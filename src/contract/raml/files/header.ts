const FRAGMENT_KINDS = [
  'DocumentationItem',
  'DataType',
  'NamedExample',
  'ResourceType',
  'Trait',
  'AnnotationTypeDeclaration',
  'Library',
  'Overlay',
  'Extension',
  'SecurityScheme',
];

export interface Header {
  readonly version: string;
  readonly fragment?: string;
  /** Whether it is the first line, spelt as the specification has it, however many spaces part its words. */
  readonly isExact: boolean;
}

export function headerLine({ version, fragment }: Omit<Header, 'isExact'>): string {
  return `#%RAML ${version}${fragment ? ` ${fragment}` : ''}`;
}

export function readHeader(text: string): Header | undefined {
  const match =
    /^(?:[ \t]*(?:#.*|---[ \t]*)?\n)*?[ \t]*#[ \t]*%[ \t]*RAML[ \t\u00a0]*([\d.]+)[ \t\u00a0]*(\w*).*/i.exec(
      text.slice(0, 4096),
    );
  if (!match) return undefined;
  const [whole, number = '', word = ''] = match;
  const version = number === '1' ? '1.0' : number;
  const fragment = FRAGMENT_KINDS.find((kind) => kind.toLowerCase() === word.toLowerCase());
  return {
    version,
    fragment,
    isExact: whole.trimEnd().replace(/ +/g, ' ') === headerLine({ version, fragment }),
  };
}
