import { cases } from "../../support/cases";
import { assertHas, refactored } from "../../support/project";
import { refusals } from "../../support/refusals";

const id = "remove-redundant-heritage";
const bases = "interface A<T = 1> { a?(): T }\ninterface B extends A<1> { b(): void }\ninterface C extends B {}\n";

cases(
  "bases that another implies go",
  {
    "at any depth": ["interface X extends A<1>, B, C {}", "interface X extends C {}"],
    "by a superclass": [
      "class Base implements B { a() { return 1 as const; } b() {} }\nclass X extends Base implements B {}",
      "class X extends Base {}",
    ],
    "written twice": ["interface X extends B, B {}", "interface X extends B {}"],
  },
  ([code, expected]) => assertHas(refactored(id, bases + code, "X"), expected),
);

refusals(id, "X", {
  "other type arguments": [
    `${bases}class X implements B, A<number> { b() {} a() { return 1 as const; } }`,
    /No base of X implies another/,
  ],
  "optional members that a class does not take on": [
    `${bases}class Base implements B { b() {} }\ninterface X extends Base, B {}`,
    /No base/,
  ],
  "a comment among the bases": [`${bases}interface X extends C, /* for the docs */ B {}`, /A comment/],
});
refusals(id, "Both", {
  "bases whose order chooses a call signature": [
    "interface A { (): 1 }\ninterface B extends A { (): 2 }\ninterface Both extends A, B {}",
    /No base/,
  ],
});
