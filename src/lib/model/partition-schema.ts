// The metadata type `partition`.
import { flag, table, text } from './settings/setting';

export const PARTITION_SCHEMA_SETTINGS = {
  isNumbered: flag('dynamicallyDefined', {
    label: 'Number the partitions',
    help: 'They are then called Partition-1, Partition-2 and so on.',
    initial: true,
  }),
  count: text('numberOfPartitions', {
    label: 'Number of partitions',
    initial: '4',
    variables: true,
    when: { isNumbered: true },
  }),
  ids: table('partitionIDs', {
    label: 'Partitions',
    when: { isNumbered: false },
    columns: { id: text('', { label: 'Name' }) },
  }),
};
