import type { JSX } from 'preact';
import { Cards } from './cards/Cards.tsx';
import { ARENA, PAPERS } from './cards/catalogue.ts';

export function Papers(): JSX.Element {
  return (
    <div class="page narrow">
      <div>
        <h1>Papers</h1>
        <p class="question">
          Five papers on source imaging, reproduced live. Move anything, and see where each claim holds and where it
          does not. The arena then puts all their methods to the same tests.
        </p>
      </div>
      <Cards cards={[...PAPERS, ARENA]} />
    </div>
  );
}
