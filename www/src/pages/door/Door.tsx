import type { JSX } from 'preact';
import { Cards } from '../cards/Cards.tsx';
import { PAPERS, PLAY, WAYS_IN } from '../cards/catalogue.ts';
import { Demo } from './Demo.tsx';

export function Door(): JSX.Element {
  return (
    <div class="door">
      <Demo>
        <h1>Where in the brain did that signal come from?</h1>
        <p>
          Dipolab is a laboratory in your browser that traces MEG and EEG, measured outside the head, back to the brain.
        </p>
        <div class="buttons">
          <a href="#/course">Start the course</a>
          <a href="#/workbench">Open the workbench</a>
        </div>
      </Demo>
      <p class="hint door-small">
        EEG is electroencephalography, and MEG magnetoencephalography. Above, one dipole is computed live in a template
        head that conducts as a sphere.
      </p>
      <section>
        <h2>Learn</h2>
        <Cards cards={WAYS_IN.learn} wide />
      </section>
      <section>
        <h2>Explore</h2>
        <Cards cards={[...WAYS_IN.explore, ...PAPERS, ...PLAY]} />
      </section>
      <section>
        <h2>Bring a recording</h2>
        <Cards cards={WAYS_IN.bring} wide />
      </section>
    </div>
  );
}
