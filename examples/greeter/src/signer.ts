import type { Secret } from "pixie-ts";
import type { Factory, Param } from "pixie-ts/markers";

const encoder = new TextEncoder();

export class Signer {
  readonly #key: CryptoKey;

  private constructor(key: CryptoKey) {
    this.#key = key;
  }

  static async open(key: Param<Secret>): Factory<Promise<Signer>> {
    const algorithm = { name: "HMAC", hash: "SHA-256" };
    return new Signer(await crypto.subtle.importKey("raw", encoder.encode(key), algorithm, false, ["sign"]));
  }

  /** The start of the text's signature, in hexadecimal. */
  async sign(text: string): Promise<string> {
    const signature = await crypto.subtle.sign("HMAC", this.#key, encoder.encode(text));
    return new DataView(signature).getUint32(0).toString(16).padStart(8, "0");
  }
}
