import remapping, { type DecodedSourceMap, type EncodedSourceMap } from "@jridgewell/remapping";
import type MagicString from "magic-string";

const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;base64,)([\w+/=]+)(\s*)$/;

function retargetMap(json: string, edited: MagicString): string {
  const map = JSON.parse(json) as EncodedSourceMap;
  const edits = edited.generateDecodedMap({ hires: "boundary", source: "source" }) as unknown as DecodedSourceMap;
  const { mappings, names } = remapping([map, edits], () => null, true);
  return JSON.stringify({ ...map, names, mappings, sourcesContent: map.sourcesContent && [edited.original] });
}

/** Makes an output that was emitted from edited text map to the text before the edits. */
export function retarget(path: string, output: string, edited: MagicString): string {
  if (path.endsWith(".map")) return retargetMap(output, edited);
  return output.replace(INLINE_MAP, (_, start: string, encoded: string, end: string) => {
    const map = retargetMap(Buffer.from(encoded, "base64").toString(), edited);
    return start + Buffer.from(map).toString("base64") + end;
  });
}

export function withInlineMap(code: string, map: object): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
