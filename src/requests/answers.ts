// The answers to the protocol's requests. The plugin and the language server differ only in where the program comes from.
import type ts from "typescript";
import {
  descriptionAt,
  matrixAt,
  nodeAt,
  offersAt,
  offsetIn,
  findingsIn,
  planAt,
  reportOf,
  summariesIn,
  summaryAt,
  typeFoundAgain,
  waysOutAt,
  type Project,
} from "../engine";
import type { ContractRequest, FilePosition, Gives, RequestName, Takes } from "../protocol";
import { refactorResponse, silenceResponse } from "./edits";
import type { Subject } from "./subject";

const answers: { [N in RequestName]: (subject: Subject, request: Takes<N>) => Gives<N> | undefined } = {
  at: ({ project, file, position }) => summaryAt(project.model, nodeAt(file, position)),
  hover: ({ project, file, position }) => descriptionAt(project.model, nodeAt(file, position)),
  lenses: ({ project, file }) => ({ summaries: summariesIn(project.model, file) }),
  offers: ({ project, file, position }, request) => ({
    offers: offersAt(project.model, file, position, request),
    waysOut: request.withFixes ? waysOutAt(project.model, file, position) : [],
  }),
  findings: ({ project: { model }, file }) => ({
    findings: findingsIn(model, file).map(reportOf),
  }),
  matrix(subject, request) {
    const node = nodeOf(subject, request);
    return node && matrixAt(subject.project.model, node);
  },
  plan(subject, request) {
    const node = nodeOf(subject, request);
    return node && planAt(subject.project.model, node, request);
  },
  refactor: refactorResponse,
  silence: silenceResponse,
};

function nodeOf({ file, position }: Subject, { symbol }: ContractRequest): ts.Node | undefined {
  return symbol === undefined ? nodeAt(file, position) : typeFoundAgain(file, symbol, position);
}

export function answer<N extends RequestName>(
  name: N,
  project: Project,
  request: FilePosition & Takes<N>,
): Gives<N> | undefined {
  const file = project.model.program.getSourceFile(request.file);
  return file && answers[name]({ project, file, position: offsetIn(file, request) }, request);
}
