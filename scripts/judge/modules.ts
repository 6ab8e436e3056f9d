// Puts a program's parts into modules, and writes the imports between them.
import { divisions, headers, loads, routes } from "./grammar/layouts";

export function modulesOf(design, parts) {
  const texts = new Map();
  for (const [part, text] of Object.entries(parts).filter(([part, text]) => text !== "" || part === "main")) {
    const module = part === "main" ? part : divisions[design.division](part);
    texts.set(module, [texts.get(module) ?? [], text].flat().join("\n"));
  }
  const exported = [...texts].flatMap(([module, text]) =>
    [...text.matchAll(/export (?:abstract |async )?(\w+) (\w+)/g)]
      .map(([, kind, name]) => ({ module, name, isType: kind === "interface" || kind === "type" }))
      .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index),
  );
  const behind = [...texts.keys()].filter((module) => /^(store|implementers)/.test(module));
  const route = behind.length > 0 ? routes[design.route] : {};

  function importsOf(module, text) {
    const code = text.replaceAll(/"[^"\n]*"/g, "");
    const lines = new Map();
    for (const one of exported.filter((one) => one.module !== module && new RegExp(`\\b${one.name}\\b`).test(code))) {
      const isType = one.isType || (one.name === "Store" && !code.includes("extends Store {"));
      const isRouted = behind.includes(one.module) && !behind.includes(module);
      const from = (isRouted && route.from?.({ ...one, isType })) || `./${one.module}`;
      const line = `import ${isType ? "type " : ""}{ % } from "${from}";`;
      lines.set(line, [...(lines.get(line) ?? []), one.name]);
    }
    return [...lines].map(([line, names]) => line.replace("%", names.join(", ")));
  }

  const files = {};
  for (const [module, text] of texts) {
    const isMain = module === "main";
    const lines = [
      headers[design.header],
      isMain && route.setup && 'import "./setup";',
      ...importsOf(module, text),
      isMain && route.main,
      loads[design.load](module, [...texts.keys()]),
      text,
    ];
    files[`${module}.ts`] = `${lines.filter(Boolean).join("\n")}\n`;
  }
  const namesOf = (module) =>
    exported.filter((one) => one.module === module).map(({ name, isType }) => (isType ? `type ${name}` : name));
  if (route.barrel) files["index.ts"] = `${route.barrel(behind, namesOf)}\n`;
  if (route.setup) files["setup.ts"] = `${route.setup}\n`;
  return files;
}
