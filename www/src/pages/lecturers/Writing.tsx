// Reopens a link for editing, and chains exercises into a lesson.

import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { makeLink, readLink } from '../../app/links.ts';
import { sortedText } from '../../app/shape.ts';
import { askToPersist, Kept } from '../../app/storage.ts';
import { TextField } from '../../controls/Control.tsx';
import { asFailure } from '../../lab/failure.ts';
import { CHAIN_VERSION, type Chain, listed, MOST_PARTS, type Part, parseChain, parseNamed } from '../course/chain.ts';
import { builtInExercise, LESSONS } from '../course/lessons/index.ts';
import type { Exercise } from '../exercises/exercise.ts';
import { parseExercise } from '../exercises/parse.ts';
import { type Knob, type Settings, withKnobs } from '../live/setup.ts';
import { edit } from './draft.ts';
import { Pick, Rows } from './fields.tsx';
import { MadeLink } from './MadeLink.tsx';

/** The lesson being written. Reading it needs the wasm module. */
const chain = new Kept('chain', (stored): Chain => {
  const content = Object(stored);
  const isEmpty = stored === undefined || content.parts?.length === 0;
  return isEmpty ? { version: CHAIN_VERSION, title: String(content.title ?? ''), parts: [] } : parseChain(content);
});

const BUILT_IN = LESSONS.flatMap(({ exercises }, index) =>
  exercises.map(({ id, title }) => ({ value: id, name: `${index + 1}. ${title}` })),
);

/** From a link, or from the frame that holds one. */
async function linked(text: string): Promise<Chain | Part['exercise']> {
  const [, page, name = '', query = ''] = /#\/(exercises|course)\/([\w-]+)\/?\??([^"\s]*)/.exec(text) ?? [];
  const code = new URLSearchParams(query).get('s');
  if (code !== null) return page === 'course' ? parseChain(await readLink(code)) : parseExercise(await readLink(code));
  if (builtInExercise(name)) return parseNamed(name);
  throw new Error('That is not the link of an exercise, or of a lesson made here. Paste all of it.');
}

const isChain = (written: Chain | Part['exercise']): written is Chain =>
  typeof written !== 'string' && 'parts' in written;

function withStartsSet(exercise: Exercise): Settings {
  const setting = (knob: Knob): Knob =>
    knob.kind === 'slider' ? { ...knob, effects: knob.effects.filter(({ does }) => does === 'set') } : knob;
  return withKnobs(exercise, exercise.knobs.map(setting), []);
}

function editCopy(exercise: Part['exercise']): void {
  const { id: _, ...withoutId } = listed(exercise);
  // Without its knobs, a set-up of the course need not run, and the workbench has none.
  edit(typeof exercise === 'string' ? { ...withoutId, ...withStartsSet(withoutId) } : withoutId);
}

function withParts(chain: Chain, parts: Part[]): Chain {
  if (parts.length > MOST_PARTS) throw new Error(`A lesson holds at most ${MOST_PARTS} exercises. Make a second one.`);
  if (new Set(parts.map(({ exercise }) => listed(exercise).id)).size < parts.length)
    throw new Error('That exercise is in the lesson already.');
  return { ...chain, parts };
}

export function Writing(): JSX.Element {
  const [pasted, problem] = [useSignal(''), useSignal('')];
  const setParts = (next: Part[]): void => {
    askToPersist();
    problem.value = '';
    chain.update((old) => withParts(old, next));
  };
  const made = useSignal<{ of: Chain; link: string } | null>(null);
  const { title, parts } = chain.value;
  const attempt = (act: () => Promise<void>): void => {
    problem.value = '';
    act().catch((thrown) => {
      problem.value = asFailure(thrown).message;
    });
  };
  const append = async (written: Chain | Part['exercise']): Promise<void> =>
    setParts([...chain.peek().parts, ...(isChain(written) ? written.parts : [{ text: '', exercise: written }])]);
  const withPasted = (use: typeof append) => () =>
    attempt(async () => {
      await use(await linked(pasted.value));
      pasted.value = '';
    });
  const reopen: typeof append = async (written) => {
    if (!isChain(written)) return editCopy(written);
    const old = chain.peek();
    const isLost = old.parts.length > 0 && sortedText(old) !== sortedText(written);
    if (!isLost || confirm(`Replace your lesson${old.title && ` “${old.title}”`}? To keep it, make its link first.`))
      chain.update(() => written);
  };
  const share = async (): Promise<void> => {
    made.value = { of: chain.value, link: makeLink('/course/shared', chain.value) };
  };
  return (
    <section class="panel prose" aria-label="Write">
      <h2>Write</h2>
      <p>
        For a new exercise, set up <a href="#/workbench">the workbench</a> and press “Make an exercise”. Here you can
        reopen a link, and chain exercises into a lesson.
      </p>
      <label class="text-field">
        Link of an exercise or a lesson
        <input
          type="text"
          value={pasted.value}
          onInput={(event) => {
            [pasted.value, problem.value] = [event.currentTarget.value, ''];
          }}
        />
      </label>
      <div class="buttons">
        <button type="button" disabled={!pasted.value} onClick={withPasted(reopen)}>
          Edit it
        </button>
        <button type="button" disabled={!pasted.value} onClick={withPasted(append)}>
          Add it to the lesson
        </button>
      </div>
      <Pick
        key={parts.length}
        label="Or add one of the course’s exercises"
        value=""
        options={[{ value: '', name: 'Choose…' }, ...BUILT_IN]}
        onValue={(id) => id && attempt(() => append(id))}
      />
      {problem.value && (
        <p class="fault" role="alert">
          {problem.value}
        </p>
      )}
      {parts.length > 0 && (
        <>
          <h3>The lesson</h3>
          <TextField
            label="Lesson’s title"
            value={title}
            onValue={(text) => chain.update((old) => ({ ...old, title: text }))}
          />
          <Rows noun="Part" all={parts} onAll={setParts} most={MOST_PARTS}>
            {(part, set, index) => (
              <>
                <TextField
                  label={`${index + 1}. Your words before “${listed(part.exercise).title}”`}
                  lines={2}
                  value={part.text}
                  onValue={(text) => set({ ...part, text })}
                />
                <button
                  type="button"
                  disabled={index === 0}
                  onClick={() => setParts(parts.toSpliced(index, 1).toSpliced(index - 1, 0, part))}
                >
                  Move up
                </button>
                <button type="button" onClick={() => attempt(async () => editCopy(part.exercise))}>
                  Edit a copy
                </button>
              </>
            )}
          </Rows>
          <div class="buttons">
            <button type="button" class="primary" disabled={!title.trim()} onClick={() => attempt(share)}>
              Make the link
            </button>
            {!title.trim() && <span class="hint">Give the lesson a title.</span>}
            {made.value?.of === chain.value && <MadeLink noun="Lesson" link={made.value.link} />}
          </div>
        </>
      )}
    </section>
  );
}
