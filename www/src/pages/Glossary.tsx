import type { JSX } from 'preact';
import { GLOSSARY } from '../app/glossary.ts';

export function Glossary(): JSX.Element {
  return (
    <div class="page narrow">
      <h1>Glossary</h1>
      <dl class="panel glossary">
        {GLOSSARY.map(({ term, meaning }) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
