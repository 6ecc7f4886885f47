import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Canvas, DepthChoices, depthsOf } from '../graph/canvas.js';
import { type MacroData, macroGraph } from '../graph/macro-graph.js';
import { Empty, Loading, NotHere } from '../parts/basics.js';
import { useChunks } from '../state/chunks.js';
import { usePage } from '../state/page.js';
import { MacroPanel } from './macro-panel.js';

export function MacroView(): JSX.Element {
  const { route, summary } = usePage();
  const chunks = useChunks('names', 'macros', 'macroEdges');
  if (!chunks) return <Loading />;
  const [names, macros, edges] = chunks;
  const name = route.get('name');
  const macro = name === '' ? summary.firstMacro : names.indexOf(name);
  if (macro >= 0) return <AroundMacro data={{ names, macros, edges }} macro={macro} />;
  if (name !== '') return <NotHere name={name} />;
  return (
    <Empty title="The project defines no macro">
      The <a href={route.to('matrix')}>matrix</a> lists those of the compiler and the command line.
    </Empty>
  );
}

function AroundMacro({ data, macro }: { data: MacroData; macro: number }): JSX.Element {
  const page = usePage();
  const depths = depthsOf(page.route, { in: 1, out: 3 });
  const graph = useMemo(() => macroGraph(page, data, macro, depths), [page]);
  const name = data.names[macro];
  return (
    <div class="split wide">
      <div class="stage">
        <div class="toolbar">
          <h1>
            <code>{name}</code>
          </h1>
          <button type="button" onClick={page.openSearch}>
            Another macro…
          </button>
          <span class="spacer" />
          <DepthChoices depths={depths} labels={['Expanded by', 'Expands through']} />
        </div>
        <Canvas
          graph={graph}
          name={`macro ${name}`}
          caption={
            graph.edges.length > 0
              ? 'Arrows point to the macros in a body; ## is a pasted name.'
              : 'Within these depths it names no macro, and no macro names it.'
          }
        />
      </div>
      <MacroPanel key={macro} names={data.names} index={macro} macro={data.macros[macro]} />
    </div>
  );
}
