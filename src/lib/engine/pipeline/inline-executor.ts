import type { ThreadHost } from '../host';
import type { Catalogue } from '../plugin/catalogue';
import { CopyGroup, directWiring } from './copy-group';
import { copiesOf, type Coordinator, type CopyExecutor, type Execution, type PipelinePlan } from './executor';

/** Runs every copy on the coordinator's own thread. It cannot end one by force, so its process must be expendable. */
export class InlineExecutor implements CopyExecutor {
  constructor(
    private readonly host: ThreadHost,
    private readonly catalogue: Catalogue,
  ) {}

  warm(): void {}

  start(plan: PipelinePlan, coordinator: Coordinator): Execution {
    const group = new CopyGroup(plan, copiesOf(plan), directWiring(), this.host, this.catalogue, coordinator);
    return { finished: group.run(), command: (command) => group.command(command) };
  }
}
