import { UserError } from '$lib/data/errors';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, table, text } from '$lib/model/settings/setting';
import { FileTerminal } from 'lucide';
import { SCRIPT_ROLES, scriptLayout, tabsOf, variableColumns } from './script-fields';

function checkLanguage(language: string): void {
  if (/^(ecmascript|javascript|js|graal[.-]?js|nashorn)$/i.test(language)) return;
  const reason = language
    ? `${language} is not supported, because it needs a Java virtual machine`
    : 'None is chosen';
  throw new UserError(`The language of the scripts (scriptLanguage) must be ECMAScript. ${reason}.`);
}

export const script = defineTransform({
  type: 'SuperScript',
  name: 'Script',
  category: 'Scripting',
  tags: ['code', 'ecmascript', 'javascript', 'groovy', 'python'],
  icon: FileTerminal,
  help: 'Runs plain JavaScript for each row, without the helper functions. Groovy and Python cannot run here.',
  settings: {
    language: text('scriptLanguage', {
      label: 'Language',
      initial: 'ECMAScript',
      suggestions: ['ECMAScript'],
    }),
    scripts: table('scripts/script', {
      label: 'Scripts',
      columns: {
        role: choice('scriptType', {
          label: 'Runs',
          options: SCRIPT_ROLES,
          aliases: { transform_script: '0', start_script: '1', end_script: '2', normal_script: '-1' },
        }),
        name: text('scriptName', { label: 'Script name', initial: 'script' }),
        text: text('scriptBody', { label: 'Script', role: 'code', of: 'script' }),
      },
    }),
    fields: table('fields/field', {
      label: 'Output fields',
      variablesOf: 'scripts',
      columns: {
        ...variableColumns,
        rename: { ...variableColumns.rename, label: 'Field to replace, if another' },
        isResult: flag('scriptResult', {
          label: 'Script result',
          help: 'Takes the value of the last statement, not of a variable.',
        }),
      },
    }),
  },
  fields({ settings, input }) {
    checkLanguage(settings.language);
    return scriptLayout('script', settings.fields, input).fields;
  },
  async discoverFields({ settings, input }) {
    checkLanguage(settings.language);
    const { compileScripts, tabsInUse } = await import('./js/scripts');
    return void compileScripts('script', tabsInUse(tabsOf(settings.scripts)), input);
  },
  async run(context) {
    const { settings, input } = context;
    const { runScripts } = await import('./js/run');
    await runScripts(
      context,
      'script',
      tabsOf(settings.scripts),
      scriptLayout('script', settings.fields, input.fields).outputs,
    );
  },
});
