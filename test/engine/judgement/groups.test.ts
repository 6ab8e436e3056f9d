// Which members belong together, and when a contract is oversized.
import { cases } from "../../support/cases";
import { assertJudged } from "../../support/judged";

cases(
  "groups",
  {
    "No word and no check ties the flag to the member": {
      sources: `
        export abstract class Shell {
          supportsTrayIcon = false;
          abstract copy(text: string): void;
          abstract chooseFolder(): string;
        }
        export class Desktop extends Shell {
          supportsTrayIcon = true;
          copy(text: string): void { console.log(text); }
          chooseFolder(): string { return String(Date.now()); }
        }
        export class Web extends Shell {
          copy(text: string): void { console.log(text); }
          chooseFolder(): string { throw new Error("Unsupported"); }
        }
        export function browse(shell: Shell): string { return shell.chooseFolder(); }`,
      explain: ["Shell"],
      says: [/= chooseFolder$/m],
      omits: [/^capability .*Tray/m],
    },
    "printable is a user's setting that shares a stem with printLabel. It is true in the class whose printLabel throws, and guards nothing":
      {
        sources: `
        export class Item {
          protected shown = true;
          get printable(): boolean { return this.shown; }
          set printable(value: boolean) { this.shown = value; }
        }
        export class Product extends Item {
          price(): number { return 1; }
          printLabel(): string { return "label"; }
        }
        export class Book extends Product {}
        export class Voucher extends Product {
          override printLabel(): string { throw new Error("Not supported"); }
        }
        export const catalogue = (items: Item[]) => items.filter((item) => item.printable);`,
        explain: ["Product"],
        omits: [/flag printable/m],
      },
    "The members' nouns and the stubs' messages both say: schemas, checks, uniques": {
      sources: `
        const no = (what: string): never => { throw new Error(\`\${what} is not supported\`); };
        export interface Admin {
          ping(): void;
          listSchemas(): void;
          addCheck(): void;
          dropCheck(): void;
          addUnique(): void;
          dropUnique(): void;
        }
        export class Full implements Admin {
          ping(): void { console.log(1); }
          listSchemas(): void { console.log(2); }
          addCheck(): void { console.log(3); }
          dropCheck(): void { console.log(4); }
          addUnique(): void { console.log(5); }
          dropUnique(): void { console.log(6); }
        }
        export class Old implements Admin {
          ping(): void { console.log(1); }
          listSchemas(): void { no("schemas"); }
          addCheck(): void { no("checks"); }
          dropCheck(): void { no("checks"); }
          addUnique(): void { no("uniques"); }
          dropUnique(): void { console.log(6); }
        }
        export class Cloud implements Admin {
          ping(): void { console.log(1); }
          listSchemas(): void { console.log(2); }
          addCheck(): void { console.log(3); }
          dropCheck(): void { console.log(4); }
          addUnique(): void { no("uniques"); }
          dropUnique(): void { no("uniques"); }
        }`,
      explain: ["Admin"],
      says: [/Schema\w* = listSchemas$/m, /Check\w* = addCheck dropCheck$/m, /Unique\w* = addUnique dropUnique$/m],
    },
    "Optional lifecycle hooks that are called with ?. are a listener, like an event map. One interface for each hook helps nobody":
      {
        sources: `
        export interface Referee {
          judge(move: string): boolean;
          onBeforeMatch?(): void;
          onAfterMatch?(): void;
          onBeforeRound?(round: number): void;
          onAfterRound?(round: number): void;
          onFoul?(move: string): void;
          pause?(): void;
          review?(move: string): boolean;
          clock?(): number;
        }
        export class Strict implements Referee {
          judge(move: string): boolean { return move !== "kick"; }
          onFoul(move: string): void { console.log(move); }
        }
        export function play(referee: Referee, moves: string[]): void {
          referee.onBeforeMatch?.();
          moves.forEach((move, round) => {
            referee.onBeforeRound?.(round);
            if (!referee.judge(move)) referee.onFoul?.(move);
            if (referee.review) referee.review(move);
            if (referee.clock && referee.clock() > 90) referee.pause?.();
            referee.onAfterRound?.(round);
          });
          referee.onAfterMatch?.();
        }`,
        omits: [/oversized-interface/m],
      },
    "Each method that a client tests gets a guard": {
      sources: `
        export interface Shop {
          setStock(count: number): void;
          listItems?(): string[];
          createItem?(name: string): void;
          listGroups?(): string[];
          setStockInBulk?(counts: number[]): void;
        }
        export class BigShop implements Shop {
          setStock(count: number): void { console.log(count); }
          listItems(): string[] { return ["a"]; }
          createItem(name: string): void { console.log(name); }
          listGroups(): string[] { return ["g"]; }
        }
        export function items(shop: Shop): string[] {
          if (!shop.listItems) throw new Error("This shop cannot list items");
          return shop.listItems();
        }
        export function create(shop: Shop, name: string): void {
          if (!shop.createItem) throw new Error("This shop cannot create items");
          shop.createItem(name);
        }
        export function groups(shop: Shop): string[] {
          if (!shop.listGroups) return [];
          return shop.listGroups();
        }
        export function restock(shop: Shop, counts: number[]): void {
          if (shop.setStockInBulk) shop.setStockInBulk(counts);
          else for (const count of counts) shop.setStock(count);
        }`,
      refactor: ["migrate", "Shop"],
      says: [/oversized-interface Shop/m],
      lacks: [/if \(!?shop\.\w+\)/m],
    },
    "The single and the batch form of one optional operation are one capability, not CardWriter beside CardWriterDeck":
      {
        sources: `
        export interface Deck {
          getCard(id: string): string;
          getCards?(ids: string[]): string[];
          setCard?(id: string, text: string): void;
          setCards?(texts: string[]): void;
          removeCard?(id: string): void;
        }
        export const printed: Deck = { getCard: (id) => id };
        export const notebook: Deck = { getCard: (id) => id, setCard: (id) => console.log(id), removeCard: (id) => console.log(id) };
        export const cloud: Deck = { getCard: (id) => id, getCards: (ids) => ids, setCard: (id) => console.log(id), setCards: (texts) => console.log(texts) };
        export function fill(deck: Deck, texts: string[]): void {
          if (deck.setCards) return deck.setCards(texts);
          if (deck.setCard) for (const text of texts) deck.setCard(text, text);
        }
        export const all = (deck: Deck, ids: string[]) => (deck.getCards ? deck.getCards(ids) : ids.map((id) => deck.getCard(id)));
        export function drop(deck: Deck, id: string): void { if (deck.removeCard) deck.removeCard(id); }`,
        explain: ["Deck"],
        says: [/capability \w+ = .*setCard setCards/m],
      },
    "Classes implement it and clients test its methods, so it is no option bag": {
      sources: `
        export interface Sensor {
          readonly port?: string;
          readonly altPort?: string;
          readonly passive?: boolean;
          readonly holdMs?: number;
          parse(frame: string): number;
          calibrate?(offset: number): void;
          decodeBeacon?(frame: string): number;
          reply?(frame: string): string;
        }
        export class Wired implements Sensor {
          readonly port = "a";
          parse(frame: string): number { return frame.length; }
          calibrate(offset: number): void { console.log(offset); }
          reply(frame: string): string { return frame; }
        }
        export class Beacon implements Sensor {
          readonly passive = true;
          parse(frame: string): number { return Number(frame); }
          decodeBeacon(frame: string): number { return frame.length; }
        }
        export function poll(sensor: Sensor, frame: string): number {
          if (sensor.calibrate) sensor.calibrate(0);
          if (sensor.reply) console.log(sensor.reply(frame));
          return sensor.decodeBeacon ? sensor.decodeBeacon(frame) : sensor.parse(frame);
        }`,
      says: [/oversized-interface Sensor/m],
    },
    "Two classes fill these fields only to satisfy Lamp": {
      sources: `
        export interface Lamp {
          readonly wakeBytes: number[];
          readonly wakeEveryMs: number;
          brightness(): number;
        }
        export class OldLamp implements Lamp {
          readonly wakeBytes = [1, 2];
          readonly wakeEveryMs = 500;
          brightness(): number { return 1; }
        }
        export class NewLamp implements Lamp {
          readonly wakeBytes: number[] = [];
          readonly wakeEveryMs = 0;
          brightness(): number { return 2; }
        }
        export class SolarLamp implements Lamp {
          readonly wakeBytes: number[] = [];
          readonly wakeEveryMs = 0;
          brightness(): number { return 3; }
        }
        export function wake(lamp: Lamp): string {
          return \`\${lamp.wakeBytes.join()} every \${lamp.wakeEveryMs}\`;
        }`,
      explain: ["Lamp"],
      says: [/= wakeBytes wakeEveryMs$/m],
    },
    "Every subclass has the member, and the base is made only as a fallback, so nobody lacks a capability": {
      sources: `
        export class Syntax {
          quote(name: string): string { return name; }
          limit(rows: number): string { throw new Error("limit has not been implemented in this dialect"); }
        }
        export class Lite extends Syntax { override limit(rows: number): string { return "LIMIT " + rows; } }
        export class Big extends Syntax { override limit(rows: number): string { return "TOP " + rows; } }
        export class Writer { constructor(readonly syntax: Syntax = new Syntax()) {} }
        export const pick = (given?: Syntax) => given ?? new Syntax();`,
      says: [/^info throwing-stub Syntax.limit/m],
      omits: [/^warning/m],
    },
    "No implementer and no check: there is nothing to split": {
      sources: {
        "a.ts": `
        export interface ButtonProps {
          label: string;
          onClick?: () => void;
          onFocus?: () => void;
        }`,
      },
      refactor: ["split-interface", "ButtonProps"],
      lacks: [/ClickButtonProps/m],
    },
    "Asked to split, it goes by the section comments": {
      sources: `
        export interface Services {
          // Files
          readFile(path: string): string;
          writeFile(path: string, text: string): void;
          removeFile(path: string): void;
          listFiles(): string[];
          // Budget
          budgetLeft(): number;
          spendBudget(amount: number): void;
          resetBudget(): void;
          // Locks
          takeLock(): void;
          releaseLock(): void;
          lockOwner(): string;
        }
        export function run(services: Services): void {
          services.takeLock();
          for (const path of services.listFiles()) {
            services.writeFile(\`\${path}.bak\`, services.readFile(path) + services.lockOwner());
            services.removeFile(path);
            services.spendBudget(1);
          }
          if (services.budgetLeft() === 0) services.resetBudget();
          services.releaseLock();
        }`,
      refactor: ["split-interface", "Services"],
      has: [/interface \w*File/m, /interface \w*Budget/m, /interface \w*Lock/m],
    },
    "Replica lacks all three for good. That Annex has not written discard yet is no reason for a second capability": {
      sources: `
        export interface Exhibit {
          title(): string;
          lend(): void;
          restore(): void;
          discard(): void;
        }
        export class Vault implements Exhibit {
          title(): string { return "vault"; }
          lend(): void { console.log(1); }
          restore(): void { console.log(2); }
          discard(): void { console.log(3); }
        }
        export class Annex implements Exhibit {
          title(): string { return "annex"; }
          lend(): void { console.log(4); }
          restore(): void { console.log(5); }
          discard(): void { throw new Error("Not implemented yet"); }
        }
        export class Replica implements Exhibit {
          title(): string { return "replica"; }
          lend(): void { throw new Error("Not supported"); }
          restore(): void { throw new Error("Not supported"); }
          discard(): void { throw new Error("Not supported"); }
        }`,
      explain: ["Exhibit"],
      says: [/^capability \w+ = (?=.*\blend\b)(?=.*\brestore\b)(?=.*\bdiscard\b)/m],
    },
    'Every stub is of the kind todo ("not written yet"). One draft subclass does not show that a capability is missing for good':
      {
        sources: `
        export class NotImplementedError extends Error {}
        export class Report {
          total(): number { return 1; }
          chart(): string { return "chart"; }
          table(): string { return "table"; }
          title(): string { return "report"; }
        }
        export class SalesReport extends Report {
          override title(): string { return "sales"; }
        }
        export class ForecastReport extends Report {
          override total(): number { throw new NotImplementedError(); }
          override chart(): string { throw new NotImplementedError(); }
          override table(): string { throw new NotImplementedError(); }
        }
        export const show = (report: Report) => report.title() + report.chart() + report.table() + report.total();`,
        omits: [/warning oversized-interface/m],
      },
  },
  assertJudged,
);
