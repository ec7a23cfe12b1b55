import type { Signal } from '@preact/signals';
import { accessOf, type Rules } from './access.ts';

/** One part of a state: its value, a way to change it, and the path by which errors name it. */
export class Field<T> {
  constructor(
    readonly value: T,
    private readonly write: (change: (old: T) => T) => void,
    readonly path: string,
    private readonly rules: Rules | null,
  ) {}

  static of<T>(state: Signal<T>, path = '', rules: Rules | null = null): Field<T> {
    const update = (change: (old: T) => T): void => {
      state.value = change(state.peek());
    };
    return new Field(state.value, update, path, rules);
  }

  get isFree(): boolean {
    return accessOf(this.path, this.rules) === 'free';
  }

  /** Does nothing where an exercise has locked this setting, whichever control or figure tries. */
  readonly update = (change: (old: T) => T): void => {
    if (this.isFree) this.write(change);
  };

  readonly set = (value: T): void => this.update(() => value);

  at<K extends keyof T>(key: K): Field<T[K]> {
    const step = typeof key === 'number' ? `[${key}]` : `${this.path && '.'}${String(key)}`;
    const put = (whole: T, part: T[K]): T => Object.assign(Array.isArray(whole) ? [] : {}, whole, { [key]: part }) as T;
    return new Field(
      this.value[key],
      (change) => this.write((old) => put(old, change(old[key]))),
      this.path + step,
      this.rules,
    );
  }

  /** The same setting in other terms, such as per cent. */
  as<U>(to: (value: T) => U, from: (shown: U, old: T) => T): Field<U> {
    return new Field(
      to(this.value),
      (change) => this.write((old) => from(change(to(old)), old)),
      this.path,
      this.rules,
    );
  }

  /** Gives a derived field a path of its own, so that the errors of the whole are not shown twice. */
  named(part: string): Field<T> {
    return new Field(this.value, this.write, `${this.path && `${this.path}.`}${part}`, this.rules);
  }

  /** Holds what is set within a range. */
  clamped(this: Field<number>, [low, high]: [number, number]): Field<number> {
    return this.as(
      (value) => value,
      (value) => Math.min(Math.max(value, low), high),
    );
  }

  /** Shows `fallback` while the value is null. */
  or(fallback: NonNullable<T>): Field<NonNullable<T>> {
    return this.as(
      (value) => value ?? fallback,
      (shown) => shown,
    );
  }

  /** The field as one variant of its union, if that is what it holds. */
  when<K extends string>(kind: K): Field<Extract<T, { kind: K }>> | undefined {
    const holds = (this.value as { kind?: string } | null)?.kind === kind;
    return holds ? (this as unknown as Field<Extract<T, { kind: K }>>) : undefined;
  }

  /** The field, unless it holds null. */
  present(): Field<NonNullable<T>> | undefined {
    return this.value === null || this.value === undefined ? undefined : this.or(this.value);
  }
}

export function items<T>(list: Field<T[]>): Field<T>[] {
  return list.value.map((_, index) => list.at(index));
}

export function percent(share: Field<number>): Field<number> {
  return share.as(
    (value) => Number((value * 100).toPrecision(12)),
    (shown) => Number((shown / 100).toPrecision(12)),
  );
}
