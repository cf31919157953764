import { findComponent } from "../../../runtime/container/lookup.js";
import { tryModelOf } from "../../../runtime/plan/catalog.js";
import { singletonsOf } from "../../../runtime/plan/makers/reach.js";
import { argumentsFor, candidatesFor } from "../../../runtime/plan/makers/requests.js";
import type { Registry } from "../../../runtime/plan/registry.js";
import type { Component, MakerInput } from "../../../runtime/plan/steps.js";
import { modelOf } from "../../../runtime/types/class-model.js";
import { linkedClass, makeType, supertypesOf, type Class, type Type } from "../../../runtime/types/type.js";
import type { Classes } from "./classes.js";

/** Where one question to a scope leads. An argument goes first, then the first of `made` that is built. */
export interface Answer {
  readonly type: Class;
  readonly name: string | undefined;
  readonly argument: number | undefined;
  readonly made: readonly Component[];
  readonly otherwise: Component | undefined;
}

/**
 * The importable classes that a value of the type is, and the type that `get` asks for when it is given each. A generic
 * class is left out: without the transformer a call does not say its type arguments.
 */
function questionsAbout(type: Type, classes: Classes): [Class, Type][] {
  return supertypesOf(type).flatMap((each): [Class, Type][] => {
    if (each.args.length) return [];
    const target = classes.withId(each.id) ?? linkedClass(each);
    const model = target && classes.exportOf(target) && tryModelOf(target);
    return model ? [[target, model.described ? model.identity : makeType("|", [modelOf(target).identity, each])]] : [];
  });
}

function answerTo(
  target: Class,
  type: Type,
  name: string | undefined,
  maker: MakerInput,
  registry: Registry,
): Answer | undefined {
  const fitting = argumentsFor({ type, name }, maker);
  // The System refuses this question too.
  if (fitting.length > 1) return undefined;
  const candidates = candidatesFor({ type, name }, maker, maker.made, registry);
  const argument = fitting.length ? maker.args.indexOf(fitting[0]) : undefined;
  const firstSure = candidates.findIndex((candidate) => maker.steps.includes(candidate));
  const made = firstSure < 0 ? candidates : candidates.slice(0, firstSure + 1);
  if (firstSure >= 0 || argument !== undefined)
    return { type: target, name, argument, made, otherwise: candidates[firstSure] };
  const found = findComponent({ type, name }, registry, true);
  const otherwise =
    found?.status === "scoped"
      ? maker.made.find(({ original }) => original === found)
      : singletonsOf(maker).find((singleton) => singleton === found);
  return otherwise || made.length ? { type: target, name, argument, made, otherwise } : undefined;
}

/** The answers to what a scope can be asked about its arguments, what it makes, and the singletons that those are given. */
export function answersOf(maker: MakerInput, registry: Registry, classes: Classes): Answer[] {
  const subjects = [
    ...maker.args.map((each) => ({ ...each, named: true })),
    ...maker.made,
    ...new Set(singletonsOf(maker)),
  ];
  const asked = new Map<Class, Set<string | undefined>>();
  const answers: Answer[] = [];
  for (const subject of subjects) {
    for (const [target, type] of questionsAbout(subject.type, classes)) {
      const names = asked.get(target) ?? new Set();
      asked.set(target, names);
      for (const name of subject.named ? [undefined, subject.name.toLowerCase()] : [undefined]) {
        const answer = names.has(name) ? undefined : answerTo(target, type, name, maker, registry);
        names.add(name);
        if (answer) answers.push(answer);
      }
    }
  }
  return answers;
}
