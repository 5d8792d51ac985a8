// One line for each transform.
export { dataGrid } from './input/data-grid';
export { rowGenerator } from './input/row-generator';
export { dummy } from './flow/dummy';
export { sequence } from './transform/sequence';
