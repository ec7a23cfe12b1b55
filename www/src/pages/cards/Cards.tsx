import type { JSX } from 'preact';
import type { Card } from './catalogue.ts';
import { PICTURES } from './pictures.tsx';

/** `wide` ones have their picture beside the text. */
export function Cards({ cards, wide }: { cards: Card[]; wide?: boolean }): JSX.Element {
  return (
    <ul class={wide ? 'cards pictured lying' : 'cards pictured'}>
      {cards.map(({ path, kind, title, text, picture }) => (
        <li key={path}>
          <a class="panel" href={`#${path}`}>
            <svg viewBox="0 0 240 120" aria-hidden="true">
              {PICTURES[picture]}
            </svg>
            <div>
              <small>{kind}</small>
              <strong>{title}</strong>
              <span>{text}</span>
            </div>
          </a>
        </li>
      ))}
    </ul>
  );
}
