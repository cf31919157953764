export interface Logger {
  info(text: string): void;
}

export interface Mailer {
  send(to: string, text: string): void;
}

export interface User {
  readonly email: string;
}

/** All that the app has done, in order. */
export const trace: string[] = [];

declare global {
  interface Cradle {
    appName: string;
    maxQuantity: number;
    requestId: string;
    currentUser: User;
  }
}
