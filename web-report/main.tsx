import { render } from 'preact';
import { App, Damaged } from './app.js';
import { loadChunk } from './state/chunks.js';

const root = document.getElementById('app') as HTMLElement;

Promise.all([loadChunk('summary'), loadChunk('files')])
  .then(
    ([summary, files]) => <App summary={summary} files={files} />,
    (error) => <Damaged error={error} />,
  )
  .then((content) => {
    root.replaceChildren();
    render(content, root);
  });
