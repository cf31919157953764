export interface Processor<out C> {
  readonly label: string;
  readonly currency?: C;
}

export interface Pool {
  readonly size: number;
}

export type Sale = { readonly cents: number };
