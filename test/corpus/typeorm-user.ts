// An application with migrations, written against TypeORM as it is published.
import { tsconfig } from "../support/disk";

export const user = {
  "package.json": { name: "shop", private: true },
  "tsconfig.json": tsconfig(
    {
      target: "es2022",
      module: "nodenext",
      lib: ["esnext"],
      types: ["node"],
      skipLibCheck: true,
      rootDir: "src",
      outDir: "out",
    },
    { include: ["src"] },
  ),
  "src/migrations/create-shelves.ts": `import { MigrationInterface, QueryRunner, Table, TableForeignKey, TableIndex } from "typeorm";

const id = { name: "id", type: "integer", isPrimary: true };

export class CreateShelves1700000000001 implements MigrationInterface {
  async up(queryRunner: QueryRunner): Promise<void> {
    await queryRunner.createTable(new Table({ name: "room", columns: [id] }));
    await queryRunner.createTable(new Table({ name: "shelf", columns: [id, { name: "roomId", type: "integer" }] }));
    await queryRunner.createIndex("shelf", new TableIndex({ name: "by_room", columnNames: ["roomId"] }));
    const key = new TableForeignKey({ columnNames: ["roomId"], referencedTableName: "room", referencedColumnNames: ["id"] });
    await queryRunner.createForeignKey("shelf", key);
  }

  async down(queryRunner: QueryRunner): Promise<void> {
    const shelf = await queryRunner.getTable("shelf");
    for (const key of shelf?.foreignKeys.filter(({ columnNames }) => columnNames.includes("roomId")) ?? [])
      await queryRunner.dropForeignKey("shelf", key);
    await queryRunner.dropTable("shelf");
    await queryRunner.dropTable("room");
  }
}
`,
  "src/migrations/add-labels.ts": `import { type MigrationInterface, type QueryRunner, TableCheck, TableUnique } from "typeorm";
import { addText } from "./columns.js";

export class AddLabels1700000000002 implements MigrationInterface {
  async up(queryRunner: QueryRunner): Promise<void> {
    await addText(queryRunner, "shelf", "label");
    await queryRunner.createUniqueConstraint("shelf", new TableUnique({ name: "one_label", columnNames: ["label"] }));
    await queryRunner.createCheckConstraint("shelf", new TableCheck({ name: "short", expression: "id < 99" }));
    // SQLite has no such thing, and a migration for several databases never gets here with it.
    if (queryRunner.dataSource.options.type === "postgres") await queryRunner.changeTableComment("shelf", "Labelled");
  }

  async down(queryRunner: QueryRunner): Promise<void> {
    await queryRunner.dropCheckConstraint("shelf", "short");
    await queryRunner.dropUniqueConstraint("shelf", "one_label");
    await queryRunner.dropColumn("shelf", "label");
  }
}
`,
  "src/migrations/columns.ts": `import { type QueryRunner, TableColumn } from "typeorm";

export async function addText(queryRunner: QueryRunner, table: string, name: string): Promise<void> {
  if (await queryRunner.hasColumn(table, name)) return;
  await queryRunner.addColumn(table, new TableColumn({ name, type: "text", isNullable: true }));
}
`,
  "src/migrations/seed.ts": `import type { MigrationInterface, QueryRunner } from "typeorm";

export class Seed1700000000003 implements MigrationInterface {
  async up(queryRunner: QueryRunner): Promise<void> {
    await queryRunner.query("INSERT INTO room (id) VALUES (?)", [1]);
    await Promise.all([1, 2].map((id) => queryRunner.query("INSERT INTO shelf (id, roomId) VALUES (?, 1)", [id])));
    await queryRunner.renameColumn("shelf", "label", "title");
  }

  async down(queryRunner: QueryRunner): Promise<void> {
    await queryRunner.renameColumn("shelf", "title", "label");
    await queryRunner.query("DELETE FROM shelf");
  }
}
`,
  "src/main.ts": `import { AbstractLogger, DataSource } from "typeorm";
import { AddLabels1700000000002 } from "./migrations/add-labels.js";
import { CreateShelves1700000000001 } from "./migrations/create-shelves.js";
import { Seed1700000000003 } from "./migrations/seed.js";

const statements: unknown[] = [];

class Recorder extends AbstractLogger {
  override logQuery(statement: string, parameters?: unknown[]): void {
    statements.push([statement, parameters]);
  }
  protected writeLog(): void {}
}

async function main(): Promise<void> {
  const migrations = [CreateShelves1700000000001, AddLabels1700000000002, Seed1700000000003];
  const source = await new DataSource({ type: "sqljs", migrations, logger: new Recorder() }).initialize();
  await source.runMigrations();
  for (const _ of migrations) await source.undoLastMigration();
  await source.destroy();
  console.log(JSON.stringify(statements));
}

void main();
`,
};
