// Sets up what is missing and writes the static site to www/dist.

import { buildSite } from './lib/site.mjs';

buildSite();
