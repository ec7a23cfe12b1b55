import type { JSX } from 'preact';
import { GLOSSARY } from '../app/glossary.ts';
import { tourStep } from '../app/Tour.tsx';

export function Glossary(): JSX.Element {
  return (
    <div class="page narrow">
      <div class="intro with-actions">
        <h1>Glossary</h1>
        <button
          type="button"
          onClick={() => {
            tourStep.value = 0;
            location.hash = '/study/coherent';
          }}
        >
          Take the tour again
        </button>
      </div>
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
