import { askToConfirm } from '../ui/ask';

/** Whether a form may close without its changes. */
export async function mayDiscard(isChanged: boolean): Promise<boolean> {
  const question = { title: 'Discard your changes?', message: 'What you changed in this form will be lost.' };
  return !isChanged || askToConfirm({ ...question, action: 'Discard', cancel: 'Keep editing', danger: true });
}
