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

const groupsOf = (source, target) => explained(source, target).capabilities.map((one) => one.members.join(" "));

test("members that the same implementers lack are one capability, whatever their nouns", () => {
  const members = ["ping", "listAlbums", "addLabel", "dropLabel", "addComment", "dropComment", "share"];
  const source = lacking("Gallery", members, members.slice(1), members.slice(1));
  assert.deepEqual(groupsOf(source, "Gallery"), [members.slice(1).join(" ")]);
});

test("a message that repeats its member's name divides nothing", () => {
  const source = lacking("Gallery", ["ping", "addLabel", "addLabels", "share"], ["addLabel", "addLabels", "share"]);
  const named = source.replace(/(\w+)\(\): void \{ throw new Error\("/g, "$&$1 is ");
  assert.deepEqual(groupsOf(named, "Gallery"), ["addLabel addLabels share"]);
});

test("section comments divide and name what the same implementers lack", () => {
  const members = ["ping", "send", "collect", "book", "vacate"];
  const source = lacking("Office", members, members.slice(1))
    .replace("send(): void;", "\n// Mail\n$&")
    .replace("book(): void;", "\n// Rooms\n$&");
  assert.deepEqual(capabilities(source, "Office"), ["OfficeWithMail: send collect", "OfficeWithRooms: book vacate"]);
});

test("many hooks are a listener, and no capabilities", () => {
  const hooks = ["onStart", "onStop", "render", "resolve", "transform"];
  const source = `
    export interface Plugin { name(): string; ${hooks.map((hook) => `${hook}?(): void;`).join(" ")} }
    export class Quiet implements Plugin { name() { return "q"; } render() { console.log(1); } }
    export function run(plugin: Plugin) { ${hooks.map((hook) => `plugin.${hook}?.();`).join(" ")} }`;
  assert.ok(explained(source, "Plugin").capabilities.every(({ members }) => members.length > 1));
});

test("optional methods with one noun and the same implementers are one capability, though tested apart", () => {
  const source = `
    export interface Shop { sell(): void; listItems?(): void; createItem?(): void; listGroups?(): void }
    export class Big implements Shop { sell() {} listItems() { console.log(1); } createItem() { console.log(1); } listGroups() { console.log(1); } }
    export class Small implements Shop { sell() {} }
    export function use(shop: Shop) { if (shop.listItems) shop.listItems(); if (shop.createItem) shop.createItem(); if (shop.listGroups) shop.listGroups(); }`;
  assert.deepEqual(capabilities(source, "Shop"), ["ShopWithItems: listItems createItem", "ShopWithGroups: listGroups"]);
});

// The first member is the core. A `?` says that the user should give a name.
cases(
  "a name",
  {
    "is the shared noun": ["tap addTag listTags", "ToolWithTags"],
    "is not a noun that the core has too": ["addTag findTag listTags", "NativeToolFeatures"],
    "is not the noun of only most members": ["tap screens addScreen removeScreen extensions", "NativeToolFeatures"],
    "keeps the small words inside a phrase": ["tap getOutOfBandKey setOutOfBandKey", "ToolWithOutOfBandKey"],
    "is not a word that two things end with": ["tap getAccountData getCacheData", "NativeToolFeatures"],
    "is a verb's noun": ["tap emulateTouch emulateMedia", "ToolWithEmulation"],
    "is needed for a search by something": ["tap findByEmail", "ToolWithFindByEmail?"],
    "is a verb's adjective": ["tap dispose", "DisposableTool"],
    "is no adjective that the dictionary lacks": ["tap pause", "ToolWithPausing"],
    "is no adjective where the verb has another object": ["tap signText signFile", "ToolWithSigning"],
    "is spelt right": ["tap scan scanStart scanEnd", "ToolWithScanning"],
    "says writable only of all that writes": ["getTag put remove", "WritableTool"],
    "of unrelated members is that of those who have them": ["tap isWarm dumpHeap uptime", "NativeToolFeatures"],
    "is needed for an action with an object": ["tap floatPrecision", "ToolWithFloatPrecision?"],
    "is needed for a question": ["tap isSame", "ToolWithIsSame?"],
    "is needed for a conversion": ["tap valueToVersion", "ToolWithValueToVersion?"],
    "is needed where it would repeat the contract's": ["tap listTools", "ToolWithListTools?"],
    "is not a word that other members end with": ["getBigModel getModel setModel", "NativeToolFeatures"],
    "looks past do": ["tap doPause", "ToolWithPausing"],
    "keeps a word's number": ["tap getS3Bucket setS3Bucket", "ToolWithS3Bucket"],
    "keeps a number in front of capitals": ["tap get2DContext set2DContext", "ToolWith2DContext"],
    "looks past try": ["tap $trySetLabel $tryGetLabel", "ToolWithLabel"],
    "is not made of words that stand apart in a member": ["tap validScopes isValidInScope", "NativeToolFeatures"],
    "keeps one member's noun as it is": ["tap addAuthentication", "ToolWithAuthentication"],
    "is needed for a state": ["tap isCacheBypassed", "ToolWithIsCacheBypassed?"],
    "is needed for a word that no dictionary has": ["tap fdatasyncate", "ToolWithFdatasyncate?"],
  },
  ([written, expected]) => {
    const members = written.split(" ");
    const found = explained(lacking("Tool", members, members.slice(1)), "Tool").capabilities;
    assert.deepEqual(
      found.map(({ name, needsName }) => name + (needsName ? "?" : "")),
      [expected],
    );
  },
);

cases(
  "a name is needed",
  {
    "for the contract's own job": ["Signer", lacking("Signer", ["tap", "sign"], ["sign"])],
    "for a lone verb that is done to an argument": [
      "Plugin",
      lacking("Plugin", ["tap", "configure"], ["configure"]).replaceAll("configure()", "configure(app: object)"),
    ],
    "for a word that may be a thing or an action": [
      "Login",
      `export interface Login { start(): void; state?(): string }
      export class Web implements Login { start() { console.log(1); } state() { return "s" + Date.now(); } }
      export class Device implements Login { start() { console.log(2); } }`,
    ],
    "where the supporters are not called after the contract": [
      "Realm",
      lacking("Realm", ["tap", "isWarm", "dumpHeap"], ["isWarm", "dumpHeap"]).replace("NativeRealm", "IsolatedWorld"),
    ],
    "for setters, where the contract inherits members that may write": [
      "Shell",
      `interface Files { put?: string }\n${lacking("Shell", ["tap", "setPorts", "setPolicy"], ["setPorts", "setPolicy"])}`
        .replace("interface Shell", "$& extends Files")
        .replace("NativeShell", "Box"),
    ],
  },
  ([contract, source]) =>
    assert.deepEqual(
      explained(source, contract).capabilities.map(({ needsName }) => needsName),
      [true],
    ),
);

test("messages divide nothing where the parts would have no name", () => {
  const [queries, memory] = [
    ["runRaw", "listViews"],
    ["startLog", "dumpHeap"],
  ];
  const source = lacking("Runner", ["ping", ...queries, ...memory], [...queries, ...memory]).replace(
    /(\w+)\(\): void \{ throw new Error\("/g,
    (start, name) => `${start}${queries.includes(name) ? "Schema queries" : "Profiles"} are `,
  );
  assert.deepEqual(groupsOf(source, "Runner"), [[...queries, ...memory].join(" ")]);
});

test("among many implementers, one exception makes no second group that would have no name", () => {
  const members = ["ping", "runRaw", "listViews", "isWarm"];
  const source = lacking("Runner", members, members.slice(1), ["isWarm"]);
  const more = (count) =>
    Array.from({ length: count }, (_, n) => `export class Kind${n} extends NativeRunner {}`).join("\n");
  assert.deepEqual(groupsOf(source, "Runner"), ["runRaw listViews", "isWarm"]);
  assert.deepEqual(groupsOf(`${source}\n${more(5)}`, "Runner"), ["runRaw listViews isWarm"]);
});

test("a flag's word is not added to a contract that has it", () => {
  const source = lacking("ChildList", ["size", "addChild"], ["addChild"])
    .replace("interface ChildList {", "$& supportsChild: boolean;")
    .replace("NativeChildList implements ChildList {", "$& supportsChild = true;")
    .replace("RemoteChildList implements ChildList {", "$& supportsChild = false;");
  assert.deepEqual(capabilities(source, "ChildList"), ["SupportsChild(supportsChild): addChild"]);
});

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

test("a part keeps the contract's noun where its members do", () => {
  const source = `export interface IndexManager { addFieldIndex(): void; dropFieldIndex(): void; listFieldIndexes(): string[]; addTextIndex(): void; dropTextIndex(): void }`;
  assert.deepEqual(
    explained(source, "IndexManager").capabilities.map(({ name }) => name),
    ["FieldIndexManager", "TextIndexManager"],
  );
});

cases(
  "a part",
  {
    "is not named for a verb": [
      "TreeViewHost",
      "dragStart dragEnd addLabel dropLabel listLabels",
      ["?", "LabelOperations"],
    ],
    "is no writer without a reader": ["Editor", "show hide reveal addLabel dropLabel", ["?", "LabelEditor"]],
  },
  ([contract, members, expected]) => {
    const source = `export interface ${contract} { ${members.replace(/\w+/g, "$&(): void;")} }`;
    const names = explained(source, contract).capabilities.map(({ name, needsName }) => (needsName ? "?" : name));
    assert.deepEqual(names, expected);
  },
);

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
    "isFeedWithArchiving(feed)",
    "class Blog implements Feed, SearchableFeed, PublishableFeed",
  );
});
