<!-- The editor of a script, formula or expression, with what is wrong with it underneath. -->
<script lang="ts">
  import { getScope } from '../scope';
  import type { Language } from './languages';

  interface Props {
    language: Language;
    label: string;
    text: string;
    onchange(text: string): void;
  }
  let { language, label, text, onchange }: Props = $props();

  const scope = getScope();
  let fault = $state<string>();

  async function extend() {
    const { assistance } = await import('./assistance');
    return assistance(
      language,
      () => scope.fields?.() ?? [],
      (message) => (fault = message),
    );
  }
</script>

<div class="frame" class:program={language.isProgram}>
  {#await import('../../ui/CodeEditor.svelte') then { default: CodeEditor }}
    <CodeEditor {text} {label} language={language.syntax} {extend} {onchange} />
  {/await}
</div>
<p class="help" class:fault role="status">{fault ?? 'Ctrl+Space lists the fields and functions.'}</p>

<style>
  .frame {
    display: flex;
    flex-direction: column;
    height: 132px;
    min-height: 64px;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface);
    resize: vertical;
  }

  .frame:focus-within {
    border-color: var(--accent);
  }

  .program {
    height: max(200px, 31vh);
  }

  .fault {
    color: var(--danger);
  }
</style>
