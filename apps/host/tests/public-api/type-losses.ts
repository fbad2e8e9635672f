import ts from 'typescript';

const MAX_DEPTH = 8;

/**
 * What assignability does not notice: an optional key, a parameter or a type parameter that is
 * gone, and a type that has become `any`. `file` holds the release's declarations.
 */
export function findLosses(checker, file, released, today) {
  const losses = new Set();
  const visited = new Set();
  const isAny = (type) => type.flags & ts.TypeFlags.Any;
  const isReleased = (node) => node?.getSourceFile() === file;
  const argumentsOf = (type) =>
    type.objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type) : [];
  const signaturesOf = (type) => [...type.getCallSignatures(), ...type.getConstructSignatures()];

  function alternativesOf(type) {
    const known = checker.getBaseConstraintOfType(type) ?? type;
    return known.isUnion() ? known.types : [known];
  }

  /** `later` holds all the types that may correspond to `earlier`, such as a union's members. */
  function compare(earlier, later, path) {
    if (path.length > MAX_DEPTH || later.length === 0 || isAny(earlier)) return;
    const candidates = later.flatMap(alternativesOf);
    if (candidates.some(isAny)) {
      losses.add(`${path.join('')} has become any`);
      return;
    }
    if (candidates.some(({ flags }) => flags & ts.TypeFlags.Unknown)) return;
    for (const type of alternativesOf(earlier)) {
      const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
      const key = [type, ...candidates].map(({ id }) => id).join();
      if (!isObject || candidates.includes(type) || visited.has(key)) continue;
      visited.add(key);
      // Such as two promises, arrays or Zod objects.
      const sameGeneric = candidates.filter(({ target }) => target && target === type.target);
      if (sameGeneric.length > 0 && argumentsOf(type).length > 0) {
        for (const [index, argument] of argumentsOf(type).entries())
          compare(
            argument,
            sameGeneric.flatMap((each) => argumentsOf(each)[index] ?? []),
            path,
          );
      } else {
        compareProperties(type, candidates, path);
        compareSignatures(type, candidates, path);
      }
    }
  }

  function compareProperties(type, candidates, path) {
    for (const property of type.getProperties()) {
      const isFromDependency = property.declarations?.every((node) => !isReleased(node));
      const place = [...path, `.${property.name}`];
      const found = candidates.flatMap(
        (each) => each.getApparentProperties().find(({ name }) => name === property.name) ?? [],
      );
      if (found.length === 0) losses.add(`${place.join('')} is gone`);
      if (!isFromDependency)
        compare(
          checker.getTypeOfSymbol(property),
          found.map((each) => checker.getTypeOfSymbol(each)),
          place,
        );
    }
  }

  function compareSignatures(type, candidates, path) {
    const later = candidates.flatMap(signaturesOf);
    if (later.length === 0) return;
    for (const signature of signaturesOf(type)) {
      if (!isReleased(signature.declaration)) continue;
      const countOf = ({ typeParameters = [] }) => typeParameters.length;
      if (later.every((each) => countOf(each) < countOf(signature)))
        losses.add(`${path.join('')} has fewer type parameters`);
      for (const [index, parameter] of signature.parameters.entries()) {
        const place = [...path, `(#${index + 1})`];
        const found = later.flatMap(({ parameters }) => parameters[index] ?? []);
        const hasRest = later.some(
          ({ declaration }) => declaration && ts.hasRestParameter(declaration),
        );
        if (found.length === 0 && !hasRest) losses.add(`${place.join('')} is gone`);
        compare(
          checker.getTypeOfSymbol(parameter),
          found.map((each) => checker.getTypeOfSymbol(each)),
          place,
        );
      }
      compare(
        signature.getReturnType(),
        later.map((each) => each.getReturnType()),
        [...path, '()'],
      );
    }
  }

  compare(released, [today], []);
  return [...losses];
}
