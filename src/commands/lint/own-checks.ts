import type { Problem } from '../../base/data/problem.js';
import type { Document } from '../../contract/raml/files/documents.js';
import { isEmpty } from '../../contract/raml/syntax/node.js';
import type { ReadResult } from '../../contract/raml/read-contract.js';
import { checkAnnotations } from './annotations.js';
import type { Remark } from './finding.js';
import { checkNames } from './names.js';
import { classifyNodes } from './node-roles.js';
import { checkStructure } from './structure.js';
import { checkTypeRules } from './type-rules.js';
import { checkValues } from './values.js';

const WHOLE_DOCUMENTS = [undefined, 'Library', 'Overlay', 'Extension'];

/** The reader takes nothing from a fragment that no contract includes. */
function readFragment({ header, root }: Document, { reading, types }: ReadResult): void {
  const fragment = header?.fragment;
  if (fragment === 'DataType' || fragment === 'AnnotationTypeDeclaration') types.declare(root);
  else if (fragment === 'NamedExample' && root.kind !== 'map' && !isEmpty(root)) {
    reading.problems.slip(root, 'a NamedExample fragment must map names to examples');
  }
  types.finish();
}

/** A fragment may use names that only the including contract declares; for a template that is the usual way. */
function asInFragment(problem: Problem, { header, root }: Document): Remark {
  const [library] = problem.unknownName?.split('.') ?? [];
  if (library === undefined || root.source.scope.uses.has(library)) return problem;
  const message = `${problem.message} (the including contract may declare it)`;
  return { ...problem, message, level: header?.fragment === 'DataType' ? 'slip' : 'advice' };
}

/** The reader's problems, and those of the checks that a run does not need. */
export async function ownRemarks(read: ReadResult): Promise<Remark[]> {
  const { contract, reading } = read;
  const nodes = classifyNodes(reading.documents.all);
  const first = reading.documents.all.find(({ isIncluded }) => !isIncluded)!;
  readFragment(first, read);
  checkNames(nodes, read);
  checkAnnotations(nodes, read);
  checkStructure(nodes, read);
  checkTypeRules(read);
  await checkValues(read);
  const problems = reading.problems.all();
  return WHOLE_DOCUMENTS.includes(contract.fragment)
    ? problems
    : problems.map((problem) => asInFragment(problem, first));
}
