import { render } from 'preact';
import { App } from './App.tsx';
import { lookForUpdate, siteNotice } from './app/offline.ts';
import { keepScrollPosition } from './app/scroll.ts';
import { USE_NEWER } from './lab/browsers.ts';
import './styles/base.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/figures.css';
import './styles/recording.css';
import './styles/exploring.css';
import './styles/studies.css';
import './styles/classroom.css';
import './styles/cards.css';
import './styles/stage.css';
import './styles/door.css';

lookForUpdate();
keepScrollPosition();
if (!('popover' in HTMLElement.prototype))
  siteNotice.value = { text: `This browser is too old for parts of Dipolab. ${USE_NEWER}` };

const root = document.getElementById('app');
if (root) render(<App />, root);
