// A link to the workbench. Every other page hands its work over as one.

import { follow } from '../../app/address.ts';
import { makeLink } from '../../app/links.ts';
import type { Scenario, View } from '../../lab/types.ts';
import type { UserRequest } from './request.ts';

export interface WorkLink {
  scenario: Scenario;
  view?: View;
  /** As in an exercise, where the site has the scenario's recording. */
  files?: string[];
  /** Where only the person has it: the tag under which their browser knows the files' names. Those may name a patient. */
  recording?: string;
  /** What the person said of the recording. The plan chose the rest of the scenario. */
  request?: UserRequest;
  /** The simulation that closing the recording brings back. */
  simulation?: Scenario;
  /** The mean of the arena's cell that it is a run of. */
  arena_mm?: number;
}

export const linkToWorkbench = (content: WorkLink): string => makeLink('/workbench', content);

export const openInWorkbench = (content: WorkLink): void => follow(linkToWorkbench(content));
