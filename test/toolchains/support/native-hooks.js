/** A module hook that gives the main suite `native-compile.js` for its `compile.js`. */
export function resolve(specifier, context, next) {
  const standIn = new URL("native-compile.js", import.meta.url).href;
  return next(specifier.endsWith("/compile.js") && context.parentURL !== standIn ? standIn : specifier, context);
}
