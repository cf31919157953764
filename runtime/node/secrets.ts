import { isSecret } from "../config/secrets.js";

/** A pair, a header's value, or what stands before a host: "//token@", "user:password@" and "user/password@". */
const CREDENTIAL =
  /(passw|pwd|secret|token|key|\bsig|signature)\w{0,20}("\s?:|\s?=)|\bbearer |^basic \S+$|[:/][^\s:/@]+@|private key/i;

/** As `isSecret`, and also for the credentials that the configuration of a server holds. */
export function looksSecret(key: string, text: string): boolean {
  return isSecret(key, text) || /authorization|credential/i.test(key) || CREDENTIAL.test(text);
}
