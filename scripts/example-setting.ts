/** The code that every example of the manual stands below, unless it is `alone`. */
export const setting = `
export interface Stream {
  readonly canSeek: boolean;
  read(): number;
  seek(offset: number): void;
}

export class Pipe implements Stream {
  readonly canSeek = false;
  read(): number {
    return 1;
  }
  seek(): void {
    throw new Error("A pipe has no position");
  }
}
`;
