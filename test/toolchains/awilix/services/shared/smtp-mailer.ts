import type { Options } from "pixie-ts/markers";
import type { Logger, Mailer } from "../ports.js";

export default class SmtpMailer implements Mailer {
  private readonly logger: Logger;

  constructor({ logger }: Options<Cradle>) {
    this.logger = logger;
  }

  send(to: string, text: string): void {
    this.logger.info(`mail to ${to}: ${text}`);
  }
}

declare global {
  interface Cradle {
    smtpMailer: SmtpMailer;
    mailer: Mailer;
  }
}
