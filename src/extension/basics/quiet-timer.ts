import * as vscode from "vscode";

/** Runs work once its triggers have been quiet for a while. A new trigger cancels the work that is under way. */
export class QuietTimer implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private round = new vscode.CancellationTokenSource();

  constructor(
    private readonly milliseconds: number,
    private readonly work: (token: vscode.CancellationToken) => unknown,
  ) {}

  readonly trigger = (): void => {
    this.dispose();
    this.round = new vscode.CancellationTokenSource();
    this.timer = setTimeout(this.work, this.milliseconds, this.round.token);
  };

  dispose(): void {
    clearTimeout(this.timer);
    this.round.cancel();
  }
}
