// What changes inside values: Kettle's own variables, the extensions of called files, and backslashes in paths.
import type { Draft } from './draft';
import { convertedPath } from './names';

/** Takes a sentence on something that did not carry over. */
export type Tell = (message: string) => void;

const INTERNAL_VARIABLES: Readonly<Record<string, string>> = {
  'Entry.Current.Directory': 'Entry.Current.Folder',
  'Transformation.Filename.Directory': 'Pipeline.Filename.Directory',
  'Transformation.Repository.Directory': 'Pipeline.Filename.Directory',
  'Transformation.Filename.Name': 'Pipeline.Filename.Name',
  'Transformation.Name': 'Pipeline.Name',
  'Job.Filename.Directory': 'Workflow.Filename.Folder',
  'Job.Repository.Directory': 'Workflow.Filename.Folder',
  'Job.Filename.Name': 'Workflow.Filename.Name',
  'Job.Name': 'Workflow.Name',
  'Step.Name': 'Transform.Name',
  'Step.CopyNr': 'Transform.CopyNr',
  'Step.Partition.ID': 'Transform.Partition.ID',
  'Step.Partition.Number': 'Transform.Partition.Number',
};

export function convertVariables(text: string, tell: Tell): string {
  return text.replace(
    /\bInternal\.((?:Entry|Transformation|Job|Step|Kettle|Slave|Cluster)(?:\.[A-Z]\w*)+)/g,
    (whole, name: string) => {
      if (Object.hasOwn(INTERNAL_VARIABLES, name)) return `Internal.${INTERNAL_VARIABLES[name]}`;
      if (name !== 'Entry.Current.Folder') tell(`The variable ${whole} is set only by Kettle.`);
      return whole;
    },
  );
}

const AFTER_VARIABLE = /^(\$\{[^}]+\}|%%[^%]+%%)[^\n]*\\/;
const NAMES_A_PLACE = /file|folder|dir(?!ect[^o])|path|home|root/i;
const IS_A_PATTERN = /mask|wildcard|reg_?ex|xpath|^path$/i;

/** For a value that may be anything, such as a parameter's: `${DOMAIN}\user` and `${PREFIX}\d+` must stay. */
export function convertValue(text: string): string {
  const variable = AFTER_VARIABLE.exec(text)?.[1];
  const isPath =
    variable && !/[*+?[(|^]/.test(text) && (NAMES_A_PLACE.test(variable) || /\w\.\w+$/.test(text));
  return convertedPath(isPath ? text.replaceAll('\\', '/') : text);
}

/** `nodeNames` stay as they are, since hops and ports name them. */
export function convertTexts(holder: Draft, nodeNames: ReadonlySet<string>, tell: Tell): void {
  holder.walk((element, parent) => {
    const { name, text } = element;
    const isPath =
      !IS_A_PATTERN.test(name) && (NAMES_A_PLACE.test(name) || (name === 'name' && parent.name === 'file'));
    if (name === 'description' || (nodeNames.has(text) && !isPath)) return;
    const converted = convertVariables(text, tell);
    if (converted.includes('\n') || /script|sql|source$/i.test(name)) element.text = converted;
    else if (isPath && AFTER_VARIABLE.test(converted))
      element.text = convertedPath(converted.replaceAll('\\', '/'));
    else element.text = IS_A_PATTERN.test(name) ? convertedPath(converted) : convertValue(converted);
  });
}
