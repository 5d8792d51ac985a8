import { Bug, Eye, FlaskConical, Pause, Play, Settings2, Square, StepForward } from 'lucide';
import { canStart, runFlow, runWithOptions, startPreview } from '../run/launch';
import { hasRowsForTest, makeUnitTest, showUnitTests } from '../testing/commands';
import { editorCommand } from './command';

export const runCommands = {
  run: editorCommand({
    label: 'Run',
    icon: Play,
    keys: ['F8', 'Mod+Enter'],
    enabled: canStart,
    run: runFlow,
  }),
  'run.options': editorCommand({
    label: 'Run options',
    icon: Settings2,
    keys: ['Shift+F8'],
    enabled: canStart,
    run: (editor) => runWithOptions(editor),
  }),
  pause: editorCommand({
    label: 'Pause',
    icon: Pause,
    keys: ['F7'],
    applies: ({ results }) => results.run?.status !== 'Paused',
    enabled: ({ results }) => results.run?.status === 'Running',
    run: ({ results }) => results.run?.session.command('pause'),
  }),
  resume: editorCommand({
    label: 'Resume',
    icon: StepForward,
    keys: ['F7'],
    applies: ({ results }) => results.run?.status === 'Paused',
    run: ({ results }) => results.run?.session.command('resume'),
  }),
  stop: editorCommand({
    label: 'Stop',
    icon: Square,
    keys: ['Shift+F7'],
    enabled: ({ results }) => !!results.run?.isActive,
    run: ({ results }) => results.run?.session.command('stop'),
  }),
  preview: editorCommand({
    label: 'Preview',
    icon: Eye,
    keys: ['F9'],
    kind: 'pipeline',
    enabled: canStart,
    run: (editor) => startPreview(editor, 'preview'),
  }),
  debug: editorCommand({
    label: 'Debug',
    icon: Bug,
    keys: ['Shift+F9'],
    kind: 'pipeline',
    enabled: canStart,
    run: (editor) => startPreview(editor, 'debug'),
  }),
  'test.list': editorCommand({
    label: 'Unit tests',
    icon: FlaskConical,
    kind: 'pipeline',
    run: (editor) => showUnitTests(editor),
  }),
  'test.new': editorCommand({
    label: 'Make a unit test',
    icon: FlaskConical,
    kind: 'pipeline',
    enabled: hasRowsForTest,
    run: makeUnitTest,
  }),
};
