import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { choice, table, text } from '$lib/model/settings/setting';
import { SquareCode } from 'lucide';
import { boxedFieldCaveats, SCRIPT_ROLES, scriptLayout, tabsOf, variableColumns } from './script-fields';

export const javascript = defineTransform({
  type: 'ScriptValueMod',
  name: 'JavaScript',
  category: 'Scripting',
  tags: ['script', 'code', 'js', 'function', 'custom'],
  icon: SquareCode,
  help: 'Runs a script for each row. Fields are its variables, and the variables that you list become fields.',
  errorHop: true,
  settings: {
    scripts: table('jsScripts/jsScript', {
      label: 'Scripts',
      columns: {
        role: choice('jsScript_type', { label: 'Runs', options: SCRIPT_ROLES, injectionKey: 'SCRIPT_TYPE' }),
        name: text('jsScript_name', { label: 'Script name', initial: 'Script', injectionKey: 'SCRIPT_NAME' }),
        text: text('jsScript_script', {
          label: 'Script',
          role: 'code',
          of: 'javascript',
          injectionKey: 'SCRIPT',
        }),
      },
    }),
    fields: table('fields/field', {
      label: 'Output fields',
      variablesOf: 'scripts',
      columns: withInjectionKeys(variableColumns, {
        name: 'FIELD_NAME',
        rename: 'FIELD_RENAME_TO',
        type: 'FIELD_TYPE',
        length: 'FIELD_LENGTH',
        precision: 'FIELD_PRECISION',
        replace: 'FIELD_REPLACE',
      }),
    }),
    optimization: text('optimizationLevel', {
      label: 'Optimization level',
      initial: '9',
      hidden: true,
      injectionKey: 'OPTIMIZATION_LEVEL',
    }),
    // Each of Hop's levels only takes syntax away from the next.
    language: text('languageVersion', {
      label: 'ECMAScript level',
      initial: 'ES6',
      hidden: true,
      injectionKey: 'LANGUAGE_VERSION',
    }),
  },
  caveats: (settings, input) => boxedFieldCaveats(tabsOf(settings.scripts), input),
  fields: ({ settings, input }) => scriptLayout('javascript', settings.fields, input).fields,
  async discoverFields({ settings, input }) {
    const { compileScripts, tabsInUse } = await import('./js/scripts');
    return void compileScripts('javascript', tabsInUse(tabsOf(settings.scripts)), input);
  },
  async run(context) {
    const { settings, input } = context;
    const { runScripts } = await import('./js/run');
    await runScripts(
      context,
      'javascript',
      tabsOf(settings.scripts),
      scriptLayout('javascript', settings.fields, input.fields).outputs,
    );
  },
});
