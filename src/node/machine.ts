import type { Machine } from '$lib/engine/host';
import { readFile } from 'node:fs/promises';
import { availableParallelism, freemem, hostname, networkInterfaces, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';

export async function describeMachine(): Promise<Machine> {
  // Only Linux has these files, and Node has no call for what is in them.
  const reports = await Promise.all(
    ['/proc/meminfo', '/proc/self/status'].map((path) => readFile(path, 'utf8').catch(() => '')),
  );
  const size = (name: string): number | undefined => {
    const kilobytes = new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(reports.join('\n'))?.[1];
    return kilobytes === undefined ? undefined : 1024 * Number(kilobytes);
  };
  const addresses = Object.values(networkInterfaces()).flat();
  const { user, system } = process.cpuUsage();
  const heap = getHeapStatistics();
  return {
    hostname: hostname(),
    address: addresses.find((found) => found?.family === 'IPv4' && !found.internal)?.address ?? '127.0.0.1',
    processId: process.pid,
    processors: availableParallelism(),
    cpuMilliseconds: Math.round((user + system) / 1000),
    heapLimit: heap.heap_size_limit,
    heapSize: heap.total_heap_size,
    heapFree: heap.total_heap_size - heap.used_heap_size,
    heapAvailable: heap.heap_size_limit - heap.used_heap_size,
    memory: totalmem(),
    freeMemory: freemem(),
    virtualMemory: size('VmSize'),
    swap: size('SwapTotal'),
    freeSwap: size('SwapFree'),
  };
}
