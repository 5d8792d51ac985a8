// See bridge.ts for the rule of this folder.
import type { Bridge, Globals, Loose } from './bridge';

/** The methods for the log and for reading variables, which Hop's transforms, actions and workflows all have. */
export function loggedMethods({ call }: Bridge): Globals {
  const methods: Globals = {
    getVariable: (name: Loose, otherwise = null) => call('variable', `${name}`) ?? otherwise,
    resolve: (text: Loose) => (text === null ? null : call('resolve', `${text}`)),
  };
  for (const level of ['Error', 'Minimal', 'Basic', 'Detailed', 'Debug', 'Rowlevel'])
    methods[`log${level}`] = (message: Loose) => call('log', level, String(message));
  return methods;
}
