import { encodeUtf8 } from '$lib/data/utf8';
import type { Project } from './database';
import { addStarterFiles, buildProject } from './projects';

export interface Sample {
  readonly folder: string;
  readonly name: string;
  readonly description: string;
  /** The pipeline or workflow to open and run first. */
  readonly main: string;
}

export const SAMPLES: readonly Sample[] = [
  {
    folder: 'bike-shop',
    name: 'Bike shop',
    description: 'Joins a year of orders to their prices, and adds up the revenue.',
    main: 'revenue-by-category.hpl',
  },
  {
    folder: 'messy-export',
    name: 'Messy export',
    description: 'Cleans a spreadsheet export, and sets its bad rows aside.',
    main: 'clean-members.hpl',
  },
  {
    folder: 'excel-report',
    name: 'Excel report',
    description: 'Joins hours to rates, and writes the totals to a workbook.',
    main: 'billing-report.hpl',
  },
  {
    folder: 'flatten-json',
    name: 'Flatten JSON',
    description: 'Turns nested orders into a row for each item.',
    main: 'order-lines.hpl',
  },
  {
    folder: 'star-schema',
    name: 'Star schema',
    description: 'Loads a dimension with history and a fact table into SQLite.',
    main: 'load-warehouse.hwf',
  },
  {
    folder: 'failure-branch',
    name: 'Failure branch',
    description: 'A workflow that raises an alert when a load fails.',
    main: 'nightly-load.hwf',
  },
];

const SOURCES = import.meta.glob<string>(['/samples/**/*', '!/samples/*/output/**'], {
  query: '?raw',
  import: 'default',
});

export function createSampleProject({ folder, name }: Sample): Promise<Project> {
  const prefix = `/samples/${folder}/`;
  return buildProject(name, async (files) => {
    await addStarterFiles(files);
    const own = Object.entries(SOURCES).filter(([path]) => path.startsWith(prefix));
    await Promise.all(
      own.map(async ([path, load]) => files.write(path.slice(prefix.length), encodeUtf8(await load()))),
    );
  });
}
