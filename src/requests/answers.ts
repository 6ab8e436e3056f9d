// The answers to the protocol's requests. The plugin and the language server differ only in where the program comes from.
import {
  descriptionAt,
  matrixAt,
  nodeAt,
  nodesNamed,
  offersAt,
  offsetIn,
  findingsIn,
  reportOf,
  summariesIn,
  summaryAt,
  waysOutAt,
  type Project,
} from "../engine";
import type { FilePosition, Gives, RequestName, Takes } from "../protocol";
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
  matrix({ project, file, position }, { symbol }) {
    const node = symbol === undefined ? nodeAt(file, position) : nodesNamed(file, symbol)[0];
    return node && matrixAt(project.model, node);
  },
  refactor: refactorResponse,
  silence: silenceResponse,
};

export function answer<N extends RequestName>(
  name: N,
  project: Project,
  request: FilePosition & Takes<N>,
): Gives<N> | undefined {
  const file = project.model.program.getSourceFile(request.file);
  return file && answers[name]({ project, file, position: offsetIn(file, request) }, request);
}
