// Which members belong together, and what they are called.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cases } from "../../support/cases";
import { assertHas, assertLacks, capabilities, explained, refactored, refusal } from "../../support/project";

/** A contract, a class that has all of it, and one class for each list of members that are stubs. */
function lacking(name, members, ...gaps) {
  const body = (stubs) =>
    members
      .map(
        (one) => `${one}(): void { ${stubs.includes(one) ? 'throw new Error("not supported");' : "console.log(1);"} }`,
      )
      .join(" ");
  const classes = ["Native", "Remote", "Legacy"].slice(0, gaps.length + 1);
  return [
    `export interface ${name} { ${members.map((one) => `${one}(): void;`).join(" ")} }`,
    ...classes.map(
      (kind, index) => `export class ${kind}${name} implements ${name} { ${body(gaps[index - 1] ?? [])} }`,
    ),
  ].join("\n");
}

test("members go by their nouns, also where their support differs a little", () => {
  const members = ["ping", "listAlbums", "addLabel", "dropLabel", "addComment", "dropComment"];
  const source = lacking("Gallery", members, members.slice(1, 5), members.slice(4));
  assert.deepEqual(
    explained(source, "Gallery").capabilities.map((one) => one.members.join(" ")),
    ["listAlbums", "addLabel dropLabel", "addComment dropComment"],
  );
});

cases(
  "a name",
  {
    "is spelt right": [["tap", "scan", "scanStart", "scanEnd"], /Scann|WithScan/],
    "comes from the verb that counts": [["tap", "toggleMinimize"], /^MinimizableTool/],
    "of a pair takes neither side": [["tap", "beginTrace", "endTrace", "endTraceNow"], /^TraceManager/],
    "of a verb is a doer's": [["getIdGenerator", "generateCustomOrder"], /^CustomOrderGenerator/],
    "of a listener is a handler's": [["tap", "onDocked"], /^DockedHandler/],
    "of unrelated members is that of those who have them": [
      ["tap", "isCacheWarm", "dumpHeap", "showConsole", "uptime"],
      /^NativeTool/,
    ],
  },
  ([members, name]) => {
    const [only, ...others] = capabilities(lacking("Tool", members, members.slice(1)), "Tool");
    assert.match(only, name);
    assert.deepEqual(others, []);
  },
);

test("a flag that only agrees by chance is not linked", () => {
  const source = lacking("Host", ["copy", "pickFile"], ["pickFile"])
    .replace("interface Host {", "$& supportsBadges: boolean;")
    .replace("NativeHost implements Host {", "$& supportsBadges = true;")
    .replace("RemoteHost implements Host {", "$& supportsBadges = false;");
  assert.equal(explained(source, "Host").capabilities[0].flag, null);
});

test("an abstract member is not shown as implemented", () => {
  const source = `
    export abstract class Tool { abstract tap(): void; abstract scan(): void }
    export class Wand extends Tool { tap() { console.log(1); } scan() { console.log(2); } }
    export class Stick extends Tool { tap() { console.log(1); } scan(): void { throw new Error("not supported"); } }`;
  assert.equal(explained(source, "Tool").implementers[0].support.scan, "abstract");
});

test("fields that several classes leave empty together are a capability", () => {
  const kind = (name, codes, wait) =>
    `export class ${name} implements Door { readonly unlockCodes: number[] = ${codes}; readonly unlockWait = ${wait}; width() { return 1; } }`;
  const source = [
    "export interface Door { readonly unlockCodes: number[]; readonly unlockWait: number; width(): number }",
    kind("Safe", "[1]", 5),
    kind("Gate", "[]", 0),
    kind("Flap", "[]", 0),
  ].join("\n");
  assert.deepEqual(explained(source, "Door").capabilities[0].members, ["unlockCodes", "unlockWait"]);
});

test("asked to, it splits by section comments", () => {
  const source = `
    export interface Office {
      // Mail
      send(): void;
      collect(): void;
      forward(): void;
      // Rooms
      book(): void;
      vacate(): void;
      clean(): void;
    }`;
  assertHas(refactored("split-interface", source, "Office"), "interface MailOffice", "interface RoomOffice");
});

test("parts are named after their members, never after a client", () => {
  const source = `
    export interface Recipes { find(): string; list(): string[]; save(): void; remove(): void; addRating(): void; listRatings(): number[]; removeRating(): void }
    export class DigestService { constructor(private all: Recipes) {} run() { return [this.all.find(), this.all.list()]; } }
    export class VoteService { constructor(private all: Recipes) {} run() { this.all.addRating(); this.all.removeRating(); this.all.listRatings(); } }`;
  const names = capabilities(source, "Recipes").join("\n");
  assert.match(names, /^\w*Rating\w*: addRating listRatings removeRating$/m);
  assertLacks(names, "Service");
});

test("props get no split", () =>
  assert.match(
    refusal(
      "split-interface",
      "export interface MenuProps { title: string; onOpen?: () => void; onClose?: () => void }",
      "MenuProps",
    ),
    /Nothing separates/,
  ));

test("each optional method that is tested apart gets a guard, and the class that has it says so", () => {
  const source = `
    export interface Feed { read(): string; search?(): string; publish?(): void; archive?(): void }
    export class Blog implements Feed { read() { return ""; } search() { return "s"; } publish() { console.log(1); } }
    export function find(feed: Feed) { if (!feed.search) throw new Error("no"); return feed.search(); }
    export function post(feed: Feed) { if (feed.publish) feed.publish(); }
    export function shelve(feed: Feed) { if (feed.archive) feed.archive(); }`;
  assertHas(
    refactored("migrate", source, "Feed"),
    "!isSearchableFeed(feed)",
    "isPublishableFeed(feed)",
    "isArchivableFeed(feed)",
    "class Blog implements Feed, SearchableFeed, PublishableFeed",
  );
});

test("a flag that names an action and its object gives a doer", () => {
  const source = `export interface Tool { supportsCreatingIndexes(): boolean; tap(): void; indexExpression(): string }
    export class Full implements Tool { supportsCreatingIndexes() { return true; } tap() { console.log(1); } indexExpression() { return "x"; } }
    export class Plain implements Tool { supportsCreatingIndexes() { return false; } tap() { console.log(2); } indexExpression(): string { throw new Error("not supported"); } }`;
  assert.match(capabilities(source, "Tool")[0], /^IndexCreator/);
});

test("a command that is named as a thing is no reader, and one with no doer is spelled out", () => {
  const source = `export interface Driver { open(): void; savepoint?(name: string): void; rollbackToSavepoint?(name: string): void; releaseSavepoint?(name: string): void }
    export function use(driver: Driver) {
      if (driver.savepoint) driver.savepoint("a");
      if (driver.rollbackToSavepoint) driver.rollbackToSavepoint("a");
      if (driver.releaseSavepoint) driver.releaseSavepoint("a");
    }`;
  assert.deepEqual(
    explained(source, "Driver").capabilities.map(({ name }) => name),
    ["SavepointManager", "DriverWithRollbackToSavepoint", "SavepointReleaser"],
  );
});
