import type { EditSummary, RefactorResponse } from ".";

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** An edit's figures that are not zero, each as a phrase that is true before the edit is applied and after. */
export function figuresOf(summary: EditSummary | undefined, documented = 0): string[] {
  if (!summary) return [];
  const { stubsRemoved, stubsLeft, checksAdded, errorsChanged, exportsChanged } = summary;
  const figures: [number, string, string][] = [
    [stubsRemoved, "stub", "removed"],
    [
      stubsLeft,
      "stub",
      `left${documented === 0 ? "" : ` (${documented === stubsLeft ? "" : `${documented} `}documented)`}`,
    ],
    [checksAdded, "run-time check", "added"],
    [errorsChanged.length, "error", "reworded"],
    [exportsChanged.length, "export", exportsChanged.length === 1 ? "offers less" : "offer less"],
  ];
  return figures.flatMap(([count, noun, fate]) => (count > 0 ? [`${counted(count, noun)} ${fate}`] : []));
}

export function stubsLeftIn({ contract, stubs }: NonNullable<RefactorResponse["unfinished"]>): string {
  return `${contract} still has ${counted(stubs, "stub")}.`;
}
