// Drives a build of TypeORM on a real SQLite, and prints each statement, row and error as JSON.
// usage: node drive-typeorm.cjs <folder of the build>
const { createRequire } = require("node:module");
const { join } = require("node:path");

const load = createRequire(join(process.argv[2], "index.js"));
const { DataSource, EntitySchema, Table, TableColumn, TableExclusion, TableIndex } = load("./index.js");
const { MongoQueryRunner } = load("./driver/mongodb/MongoQueryRunner.js");

const events = [];
const ignore = () => {};
const logger = {
  logQuery: (statement, parameters) => events.push({ statement, parameters }),
  logQueryError: (error, statement) => events.push({ failed: statement }),
  logQuerySlow: ignore,
  logSchemaBuild: ignore,
  logMigration: ignore,
  log: ignore,
};

async function step(name, work) {
  try {
    events.push({ step: name, result: await work() });
  } catch (error) {
    events.push({ step: name, error: error.constructor.name, message: error.message });
  }
}

const id = { type: Number, primary: true, generated: true };
const Author = new EntitySchema({
  name: "Author",
  columns: { id, name: { type: String, unique: true }, age: { type: Number, default: 0 } },
  checks: [{ expression: '"age" >= 0' }],
});
const Book = new EntitySchema({
  name: "Book",
  columns: { id, title: { type: String } },
  relations: { author: { type: "many-to-one", target: "Author", onDelete: "CASCADE" } },
  indices: [{ columns: ["title"] }],
});

class AddShelves1700000000000 {
  async up(runner) {
    await runner.createTable(new Table({ name: "shelf", columns: [{ name: "id", type: "integer", isPrimary: true }] }));
    await runner.addColumn("shelf", new TableColumn({ name: "room", type: "text", isNullable: true }));
    await runner.createIndex("shelf", new TableIndex({ columnNames: ["room"] }));
  }

  async down(runner) {
    await runner.dropTable("shelf");
  }
}

async function main() {
  const source = new DataSource({
    type: "sqljs",
    driver: load("sql.js"),
    entities: [Author, Book],
    migrations: [AddShelves1700000000000],
    logger,
  });
  await source.initialize();
  const [authors, books] = [Author, Book].map((schema) => source.getRepository(schema));

  await step("schema sync", () => source.synchronize());
  await step("insert", async () => books.save({ title: "First", author: await authors.save({ name: "A", age: 40 }) }));
  await step("join", () => books.find({ relations: { author: true }, take: 5 }));
  await step("update", () => authors.createQueryBuilder().update().set({ age: 41 }).execute());
  await step("raw query", () => source.query("SELECT count(*) AS count FROM author"));
  await step("tagged query", () => source.sql`SELECT name FROM author WHERE age = ${41}`);
  await step("broken constraint", () => authors.insert({ name: "B", age: -1 }));
  await step("commit", () => source.transaction((manager) => manager.save(Author, { name: "C" })));
  await step("rollback", () =>
    source.transaction(async (manager) => {
      await manager.save(Author, { name: "D" });
      throw new RangeError("undo");
    }),
  );
  await step("rows", () => authors.find({ order: { id: "ASC" } }));
  await step("migration", async () => (await source.runMigrations()).map(({ name }) => name));
  await step("pending changes", async () => (await source.driver.createSchemaBuilder().log()).upQueries);
  await step("revert", () => source.undoLastMigration());
  await step("clear", () => books.clear());

  // These arrive at what SQLite and MongoDB cannot do.
  await step("unsupported stream", () => authors.createQueryBuilder().stream());
  await step("unsupported query", () => source.query("SELECT 1", [], new MongoQueryRunner(source, undefined)));
  await step("unsupported exclusion", () => {
    const builder = source.driver.createSchemaBuilder();
    source.getMetadata(Book).exclusions.push(new TableExclusion({ name: "never" }));
    return builder.build();
  });

  await source.destroy();
  console.log(JSON.stringify(events));
}

void main();
