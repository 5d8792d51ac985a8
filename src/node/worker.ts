// The entry of a transform's worker thread.
import { standardCatalogue } from '$lib/workers/catalogue';
import { serveCopies } from '$lib/workers/worker-loop';
import { workerData } from 'node:worker_threads';
import { createThreadHost } from './thread-host';

serveCopies(workerData, standardCatalogue, createThreadHost);
