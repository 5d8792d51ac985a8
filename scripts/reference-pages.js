// The text of docs/reference, from the declarations.
import { readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

/** Hop's ids and names, by kind and category. */
const HOP_PLUG_INS = JSON.parse(readFileSync(new URL('./hop-plug-ins.json', import.meta.url), 'utf8'));
const FOLDERS = { pipeline: 'transforms', workflow: 'actions' };

/**
 * By path below docs/reference.
 * @param {import('../src/lib/engine/plugin/catalogue').Catalogue} catalogue
 * @param {typeof import('../src/lib/model/settings/injection').injectionKeyOf} injectionKeyOf
 * @returns {Promise<Map<string, string>>}
 */
export async function referencePages(catalogue, injectionKeyOf) {
  const pages = new Map([['README.md', indexPage(catalogue)]]);
  for (const [kind, folder] of Object.entries(FOLDERS)) {
    for (const declaration of catalogue.all(kind))
      pages.set(
        `${folder}/${declaration.type}.md`,
        pageOf(declaration, kind === 'pipeline' ? injectionKeyOf : undefined),
      );
  }
  const options = { ...(await resolveConfig(new URL('../README.md', import.meta.url))), parser: 'markdown' };
  for (const [path, text] of pages) pages.set(path, await format(text, options));
  return pages;
}

/** @param {string} text */
function plain(text) {
  return text.replace(/[\\|*_<>`[\]]/g, '\\$&').replace(/\s+/g, ' ');
}

/** @param {string} text */
function code(text) {
  return text === ''
    ? ''
    : `\`${text.replaceAll('|', '\\|').replace(/[\t\r\n]/g, (blank) => JSON.stringify(blank).slice(1, -1))}\``;
}

/** @param {string[]} heads @param {string[][]} rows */
function tableOf(heads, rows) {
  return [heads, heads.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function indexPage(catalogue) {
  const sections = Object.entries(FOLDERS).map(([kind, folder]) => {
    const rows = catalogue
      .all(kind)
      .sort((a, b) => a.category.localeCompare(b.category, 'en') || a.name.localeCompare(b.name, 'en'))
      .map(({ category, name, type }) => [category, `[${plain(name)}](${folder}/${type}.md)`, code(type)]);
    return `## ${folder[0].toUpperCase()}${folder.slice(1)}\n\n${tableOf(['Category', 'Name', "Hop's id"], rows)}`;
  });
  const lacking = Object.entries(FOLDERS).flatMap(([kind, folder]) =>
    Object.entries(HOP_PLUG_INS[kind])
      .sort(([a], [b]) => a.localeCompare(b, 'en'))
      .map(([category, names]) => [
        category,
        Object.entries(names).filter(([type]) => !catalogue.of(kind).has(type)),
      ])
      .filter(([, missing]) => missing.length > 0)
      .map(([category, missing]) => [
        `${category} ${folder}`,
        missing.map(([, name]) => plain(name)).join(', '),
      ]),
  );
  const refused = Object.entries(FOLDERS).flatMap(([kind, folder]) =>
    catalogue.all(kind).flatMap(({ name, type, settings }) =>
      flattened(settings)
        .filter(({ setting }) => setting.unsupported)
        .map(({ label, setting }) => [
          `[${plain(name)}](${folder}/${type}.md)`,
          plain(label),
          plain(setting.unsupported),
        ]),
    ),
  );
  return [
    '# Reference',
    '`npm run reference` writes these pages from the declarations, so change those and not the pages.',
    ...sections,
    '## What Hop has that Sluice lacks',
    'A file with one of these opens and saves whole. A run stops at it by name, before any row moves. The same goes for the plug-ins of other products, such as Beam, Kafka, MongoDB, Neo4j, Salesforce and the clouds.',
    tableOf(['Kind', 'Names in Hop'], lacking),
    'These settings stop a run when they are used.',
    tableOf(['In', 'Setting', 'Why'], refused),
  ].join('\n\n');
}

/** A tree's table holds a table like itself, many levels deep. */
function repeats({ key }, outer) {
  return !!outer?.key.endsWith(key) && key.includes('/');
}

/** Each setting, the columns of tables too. */
function flattened(schema, table, path = '', prefix = '') {
  return Object.values(schema).flatMap((setting) => {
    const own = {
      setting,
      table,
      schema,
      path: `${path}${setting.key}`.replace(/\/$/, ''),
      label: prefix + setting.label,
    };
    return [
      own,
      ...(setting.kind === 'table' && !repeats(setting, table)
        ? flattened(setting.columns, setting, `${own.path}/`, `${own.label}: `)
        : []),
    ];
  });
}

function pageOf(declaration, injectionKeyOf) {
  const { name, type, category, help, settings, needs, errorHop, writes } = declaration;
  const shown = flattened(settings).filter(({ setting, table }) => !setting.hidden && !table?.hidden);
  const idle = flattened(settings).filter(({ setting }) => setting.hidden);
  const facts = [
    `Its category is ${category}, and Hop's id is ${code(type)}.`,
    needs && 'It runs only on a server or under `hop-run`.',
    errorHop && 'It can have an error hop.',
    writes && 'A preview skips it unless told not to.',
  ];
  const entryOf = ({ setting, table, schema, path, label }) => {
    const key = injectionKeyOf?.(setting, table);
    const names = [`element ${code(path || table.key)}`, key && `injection key ${code(key)}`].filter(Boolean);
    return `- **${plain(label)}** (${names.join(', ')}). ${describe(setting, schema)}`;
  };
  return [
    `# ${plain(name)}`,
    plain(help),
    facts.filter(Boolean).join(' '),
    shown.length > 0 && `## Settings\n\n${shown.map(entryOf).join('\n')}`,
    idle.length > 0 &&
      `Kept in the file, with no bearing on results: ${idle.map(({ path }) => code(path)).join(', ')}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function describe(setting, siblings) {
  const { kind, help, initial, options, variables, required, unsupported, when = {} } = setting;
  const conditions = Object.entries(when).map(
    ([name, wanted]) =>
      `“${plain(siblings[name]?.label ?? name)}” is ${[wanted]
        .flat()
        .map((value) => shownValue(siblings[name], value))
        .join(' or ')}`,
  );
  const isPreset =
    kind === 'choice' ||
    (kind === 'flag' && initial) ||
    (kind === 'integer' && initial > 0) ||
    (kind === 'text' && initial && initial.length < 60);
  return [
    help && plain(help),
    unsupported && `Not supported: ${plain(unsupported)}.`,
    options && `One of: ${Object.values(options).map(plain).join('; ')}.`,
    isPreset && `At first ${shownValue(setting, initial)}.`,
    required && 'Required.',
    variables && 'Takes variables.',
    conditions.length > 0 && `Applies when ${conditions.join(' and ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function shownValue(setting, value) {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  return setting?.options ? `“${plain(setting.options[value] ?? value)}”` : code(String(value)) || 'empty';
}
