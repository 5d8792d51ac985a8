// One line for each action.
export { start } from './general/start';
