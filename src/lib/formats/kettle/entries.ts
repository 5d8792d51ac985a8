// How job entries become actions. One that is not listed has the same id and elements in Hop.
import { calling, type Rule } from './calls';
import { recoding, scoping, scripting, type Conversions } from './rules';

const startOrDummy: Rule = (node) => {
  if (node.isOn('dummy')) node.set('type', 'DUMMY');
  node.remove('start', 'dummy');
};

const withoutUrlMarks = ['source_filefolder', 'destination_filefolder'].map((key) =>
  recoding(`fields/field/${key}`, (path) => path.replace(/^EMPTY_(SOURCE|DEST)_URL-\d+-/, '')),
);

export const ENTRIES: Conversions = {
  TRANS: { type: 'PIPELINE', rules: [calling('pipeline')] },
  JOB: { type: 'WORKFLOW', rules: [calling('workflow')] },
  SPECIAL: { rules: [startOrDummy] },
  EVAL: { rules: [scripting('script')] },
  SET_VARIABLES: { rules: [scoping('file_variable_type'), scoping('fields/field/variable_type')] },
  COPY_FILES: { rules: withoutUrlMarks },
};
