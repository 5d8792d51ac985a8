import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type FlagSetting, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { FolderTree } from 'lucide';
import {
  onlyForFiles,
  operationSetting,
  outputEncoding,
  outputFileSettings,
  stampSettings,
  whenGiven,
} from '../documents/output-settings';
import { splitSettings } from './xml-settings';
import { loopPath, nodesOf, treeSettings, type TreeNode } from './xml-tree';

const option = (key: string, label: string, more: Partial<FlagSetting> = {}): FlagSetting =>
  flag(key, { label, advanced: true, injectionKey: key.split('/').at(-1)!.toUpperCase(), ...more });
const detail = (key: string, label: string, more: Partial<TextSetting> = {}): TextSetting =>
  text(key, { label, variables: true, advanced: true, injectionKey: key.toUpperCase(), ...more });

const settings = {
  operation: operationSetting('OPERATION'),
  result: text('output_xml_field', {
    label: 'New field',
    role: 'new-field',
    initial: 'outputXml',
    variables: true,
    when: whenGiven,
  }),
  keepsInput: option('include_input_fields_in_output', "Keep the fields of each document's last row", {
    absent: true,
    when: whenGiven,
  }),
  ...onlyForFiles({
    ...outputFileSettings,
    extension: { ...outputFileSettings.extension, initial: 'xml' },
    ...stampSettings,
    zipped: splitSettings.zipped,
    skipEmpty: option('file/do_not_create_empty_file', 'Leave no empty file'),
    writesSchema: option('generate_xsd', 'Write an XSD beside each file'),
  }),
  ...treeSettings,
  splitEvery: splitSettings.splitEvery,
  encoding: outputEncoding,
  compact: option('compact_file', 'Write no line breaks'),
  breakAfterDeclaration: option('blank_line_after_xml_decl', 'Break the line after the declaration', {
    initial: true,
  }),
  emptyElements: option('create_empty_element', 'Write elements that have no value', { initial: true }),
  nullAttributes: option('create_attr_if_null', 'Write attributes whose field is null'),
  fixedAttributes: option('create_attr_if_unmapped', 'Write attributes that have no field'),
  trims: option('trim_values', 'Trim values'),
  usualDecimal: detail('default_decimal_separator', 'Decimal, where a node has none'),
  usualGrouping: detail('default_grouping_separator', 'Grouping, where a node has none'),
  doctypeRoot: detail('doctype_root', 'DOCTYPE name'),
  doctypeSystem: detail('doctype_system', 'DOCTYPE system ID'),
  doctypePublic: detail('doctype_public', 'DOCTYPE public ID'),
  stylesheet: detail('xsl_stylesheet_href', 'Stylesheet', { injectionKey: 'XSL_HREF' }),
  stylesheetType: detail('xsl_stylesheet_type', 'Type of the stylesheet', {
    initial: 'text/xsl',
    injectionKey: 'XSL_TYPE',
  }),
};
export type AdvancedXmlSettings = SettingsOf<typeof settings>;

export const advancedXmlOutput = defineTransform({
  type: 'AdvancedXMLOutput',
  name: 'XML output (advanced)',
  category: 'Output',
  tags: ['write', 'nested', 'tree', 'group', 'xsd', 'hierarchy'],
  icon: FolderTree,
  help: 'Builds nested XML from rows, in a file or a field. Rows must be sorted by the fields of its groups.',
  settings,
  writes: true,
  caveats(settings) {
    const nodes = nodesOf(settings as unknown as TreeNode).filter(({ field }) => field);
    const clash = nodes.find((a) => nodes.some((b) => a.field === b.field && a.mask !== b.mask));
    return clash
      ? [`Each node of '${clash.field}' has its own format. Hop writes them all in the last one.`]
      : [];
  },
  fields({ settings, input }) {
    loopPath(settings as unknown as TreeNode, input);
    if (settings.operation === 'writetofile') return input;
    return appendFields(settings.keepsInput ? input : [], makeField(settings.result, 'String'));
  },
  run: async (context) => (await import('./advanced-xml-output-run')).writeTree(context),
});
