import type { JSX } from 'preact';
import { about } from '../../controls/about.ts';
import { Optional } from '../../controls/choices.tsx';
import type { Field } from '../../controls/field.ts';
import { Quantity } from '../../controls/numbers.tsx';
import type { Search } from '../../lab/types.ts';
import { RegionControls } from './RegionControls.tsx';

export function SearchControls({ search }: { search: Field<Search> }): JSX.Element {
  return (
    <>
      <Quantity {...about('search.levels')} field={search.at('levels')} />
      <Quantity {...about('search.keep')} field={search.at('keep')} />
      <Optional label="Only in a region" field={search.at('region')} start={{ kind: 'half', side: 'back' }}>
        {(region) => <RegionControls label="Region to search" region={region} />}
      </Optional>
    </>
  );
}
