import { render } from 'preact';
import { App } from './App.tsx';
import './styles/base.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/figures.css';
import './styles/recording.css';
import './styles/exploring.css';
import './styles/studies.css';
import './styles/classroom.css';

const root = document.getElementById('app');
if (root) render(<App />, root);
