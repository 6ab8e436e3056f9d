import * as vscode from "vscode";
import { commandOf, type Choices, type Plan, type PlanRequest } from "../../protocol";
import type { StepChoice } from "../../protocol/plan";
import { argumentsFor, cursorOf, isSource, type Cursor } from "../basics/documents";
import { sayWhereToPutCursor } from "../basics/messages";
import { Panel } from "../basics/panel";
import { QuietTimer } from "../basics/quiet-timer";
import { slowly } from "../editing/build-edit";
import type { Engine } from "../engine-client/engine";
import { FollowedContract } from "../engine-client/followed-contract";
import { withChange, type Change } from "./choices";
import { pageFrame } from "./frame";
import { noticeHtml, planHtml, type PlanView } from "./plan-html";
import { movedBy, type Report } from "./report";
import { reportHtml } from "./report-html";

type Goal = PlanRequest["goal"];
type PageMessage = Change | { readonly kind: "goal"; readonly value: Goal } | { readonly kind: "apply" };

/** The contract that the panel is about. */
interface Subject extends PlanView {
  readonly contract: FollowedContract;
  /** Why the plan is not on show. */
  trouble?: string;
}

const quietMilliseconds = 600;

/** The panel with a contract's plan, and with what an edit does or is kept from. There is one, and it follows edits. */
export class PlanPanel implements vscode.Disposable {
  private readonly timer = new QuietTimer(quietMilliseconds, () => this.panel.isVisible && this.refresh());
  private readonly panel: Panel<PageMessage> = new Panel("capabilities.plan", pageFrame, {
    onReady: () => (this.render(), this.refresh()),
    onMessage: (message) => this.receive(message),
    onClose: () => this.show(undefined),
  });
  private readonly disposables: vscode.Disposable[];
  /** Those of every contract. They last until its plan has been applied. */
  choices: readonly StepChoice[] = [];
  private subject: Subject | undefined;
  private report: Report | undefined;
  private reportsShown = 0;
  private lastRefresh = Promise.resolve();

  constructor(private readonly engine: Engine) {
    const opener = (command: string, goal: Goal): vscode.Disposable =>
      vscode.commands.registerCommand(command, async (uri?: vscode.Uri, position?: vscode.Position) =>
        this.showPlanAt(await cursorOf(uri, position), goal),
      );
    this.disposables = [
      this.timer,
      this.panel,
      opener("capabilities.showPlan", "migrate"),
      opener("capabilities.whyItStays", "migrate"),
      opener("capabilities.chooseSplit", "split"),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (!this.report || !isSource(document)) return;
        this.report = movedBy(this.report, document.uri, contentChanges);
        this.timer.trigger();
      }),
    ];
  }

  hasChoicesFor(plan: Plan): boolean {
    return this.choices.some((choice) => isAbout(plan, choice));
  }

  async showPlanAt(cursor: Cursor | undefined, goal: Goal): Promise<void> {
    const request = { goal, choices: this.choices };
    const plan =
      cursor && (await slowly("making the plan", (token) => this.engine.demand("plan", cursor, request, token)));
    if (plan) this.showPlan(plan, goal, plan.stub);
    else if (plan === undefined) sayWhereToPutCursor();
  }

  showPlan(plan: Plan, goal: Goal, stub?: string): void {
    this.panel.open();
    this.show({ contract: new FollowedContract(this.engine, plan, this.timer.trigger), goal, plan, stub });
  }

  /** Shows it above the plan, if there is one. The result takes it away. */
  showReport(report: Report): vscode.Disposable {
    this.report = report;
    this.panel.open(true);
    this.render();
    const own = ++this.reportsShown;
    return new vscode.Disposable(() => {
      if (own !== this.reportsShown) return;
      this.report = undefined;
      if (this.subject) this.render();
      else this.panel.dispose();
    });
  }

  private show(subject: Subject | undefined): void {
    this.subject?.contract.dispose();
    [this.subject, this.report] = [subject, undefined];
    this.render();
  }

  private async receive(message: PageMessage): Promise<void> {
    const { subject } = this;
    if (!subject) return;
    if (subject.isApplying) return void vscode.commands.executeCommand("refactorPreview.focus");
    if (message.kind === "apply") {
      subject.isApplying = true;
      await this.apply(subject).finally(() => (subject.isApplying = false));
      return this.render();
    }
    if (message.kind === "goal") subject.goal = message.value;
    else this.choices = withChange(subject.plan, this.choices, message);
    await this.refresh();
  }

  private async apply(subject: Subject): Promise<void> {
    await this.refresh();
    const { plan, goal, trouble } = subject;
    const on = plan.steps.filter(({ apply }) => apply);
    if (subject !== this.subject || on.length === 0 || (trouble ?? plan.problem)) return;
    const capabilities = on.map(({ name = "", members }) => ({ name, members }));
    const [id, choices]: [string, Choices] =
      goal === "split" ? ["split-interface", { capabilities }] : ["migrate", { plan: plan.steps }];
    // An undo goes to the editor that has the focus.
    await this.panel.reveal(plan.at);
    if (!(await vscode.commands.executeCommand(commandOf(id), ...argumentsFor(plan.at), choices))) return;
    this.choices = this.choices.filter((choice) => !isAbout(plan, choice));
    if (subject === this.subject) this.panel.dispose();
  }

  /** One at a time, and only the last of those that wait is made and shown. Resolves when the plan is up to date. */
  private refresh(): Promise<void> {
    if (this.subject) this.panel.showBusy();
    const own: Promise<void> = this.lastRefresh.then(async () => {
      if (own === this.lastRefresh && this.subject) await this.update(this.subject);
      if (own === this.lastRefresh) this.render();
    });
    this.lastRefresh = own;
    const settled = async (last: Promise<void>): Promise<void> =>
      last.then(() => (last === this.lastRefresh ? undefined : settled(this.lastRefresh)));
    return settled(own);
  }

  private async update(subject: Subject): Promise<void> {
    const { contract, goal, plan: old } = subject;
    try {
      const plan = await contract.ask("plan", { goal, choices: this.choices });
      subject.trouble = plan ? undefined : `${old.contract} is no longer in its file. The plan returns when it does.`;
      subject.plan = plan ?? old;
    } catch (error) {
      subject.trouble = `The plan could not be made. ${error instanceof Error ? error.message : String(error)}`;
    }
    const { target } = subject.plan;
    if (target === old.target) return;
    // The contract has been renamed or moved.
    this.choices = this.choices.map((one) => (one.contract === old.target ? { ...one, contract: target } : one));
    await this.update(subject);
  }

  private render(): void {
    const { subject, report } = this;
    const plan = subject && (subject.trouble ? noticeHtml(subject.trouble) : planHtml(subject));
    const title = subject ? `Plan for ${subject.plan.contract}` : (report?.title ?? "");
    this.panel.show(title, (report ? reportHtml(report) : "") + (plan ?? ""));
  }

  dispose(): void {
    for (const disposable of this.disposables) disposable.dispose();
  }
}

function isAbout({ target, steps }: Plan, { contract }: StepChoice): boolean {
  return contract === target || steps.some((step) => step.contract === contract);
}
