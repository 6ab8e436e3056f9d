/** What the manual's examples of a missing capability share. */
export const printers = `
export interface Printer {
  print(page: string): void;
}
export interface Stapler extends Printer {
  staple(): void;
}
export declare function isStapler(printer: Printer): printer is Stapler;
export declare function asStapler(printer: Printer): Stapler;
export declare function printerNamed(name: string): Printer;
export declare const laser: Stapler;
`;
