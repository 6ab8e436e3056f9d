import * as vscode from "vscode";

/** Work that ends sooner would only make a notification flash. */
const patienceMilliseconds = 1500;

/** Shows work in the status bar. Once it takes long, a notification offers to cancel it. */
export async function withProgress<T>(
  title: string,
  work: (token: vscode.CancellationToken) => Promise<T>,
): Promise<T> {
  const { Notification, Window } = vscode.ProgressLocation;
  const source = new vscode.CancellationTokenSource();
  const result = work(source.token);
  const offerToCancel = (): void =>
    void vscode.window.withProgress({ location: Notification, title, cancellable: true }, (_, token) => {
      token.onCancellationRequested(() => source.cancel());
      return Promise.allSettled([result]);
    });
  const timer = setTimeout(offerToCancel, patienceMilliseconds);
  try {
    return await vscode.window.withProgress({ location: Window, title }, () => result);
  } catch (error) {
    throw source.token.isCancellationRequested ? new vscode.CancellationError() : error;
  } finally {
    clearTimeout(timer);
    source.dispose();
  }
}
