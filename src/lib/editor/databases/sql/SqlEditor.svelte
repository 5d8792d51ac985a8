<script lang="ts">
  import { listTables } from '$lib/formats/sql/catalog';
  import type { EditorView } from '@codemirror/view';
  import { Table2 } from 'lucide';
  import { askToPick } from '../../ui/ask';
  import CodeEditor from '../../ui/CodeEditor.svelte';
  import { toasts } from '../../ui/toasts.svelte';
  import { loaded } from '../loaded.svelte';
  import { ensureWay, reach } from '../reaching/access';
  import { dialectOf, standingOf } from '../reaching/standing';
  import { databaseForNames } from '../reaching/tables';
  import type { DatabaseScope } from '../surroundings';
  import { selectFor, sqlAssistance } from './sql-assistance';

  interface Props {
    scope: DatabaseScope;
    /** Empty where none is chosen yet. */
    connection: string;
    label: string;
    text: string;
    onchange(text: string): void;
    /** For Ctrl+Enter. */
    onrun?(): void;
    takesFocus?: boolean;
  }
  let { scope, connection, label, text, onchange, onrun, takesFocus }: Props = $props();

  const standing = loaded(async () => {
    void scope.project.databases.state;
    return { product: connection ? dialectOf(await standingOf(scope, connection)) : undefined };
  });
  const product = $derived(standing.value?.product);
  let view: EditorView | undefined;

  /** Or all of it, where nothing is selected. */
  export function selectedText(): string {
    const { from = 0, to = 0 } = view?.state.selection.main ?? {};
    return from < to ? view!.state.sliceDoc(from, to) : text;
  }

  export async function insertSelect(): Promise<void> {
    if (!connection) return toasts.info('Choose a connection first.');
    if (!(await ensureWay(scope, connection))) return;
    const database = await reach(scope, connection, {});
    const tables = (await toasts.during('Reading the tables…', listTables(database))).filter(
      ({ isSystem }) => !isSystem,
    );
    if (tables.length === 0) return toasts.info(`'${connection}' has no tables yet.`);
    const items = tables.map((table) => ({
      table,
      label: table.name,
      group: table.schema || 'Tables',
      icon: Table2,
    }));
    const chosen = await askToPick({ title: 'Insert a SELECT', placeholder: 'Search tables', items });
    if (!chosen) return;
    const select = await selectFor(database, chosen.table);
    const { state } = view!;
    const isInLine = state.selection.main.from > state.doc.lineAt(state.selection.main.from).from;
    const follows = state.selection.main.to < state.doc.length ? '\n' : '';
    view!.dispatch(state.replaceSelection((isInLine ? '\n' : '') + select + follows));
    view!.focus();
  }

  const extend = async () =>
    sqlAssistance(product, {
      database: () => databaseForNames(scope, connection),
      onview: (own) => (view = own),
      onrun: onrun && (() => onrun()),
    });
</script>

{#if standing.value || standing.problem}
  {#key product}<CodeEditor {text} {label} {extend} {onchange} {takesFocus} />{/key}
{/if}
