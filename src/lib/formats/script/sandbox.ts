// QuickJS in WebAssembly. A script can reach nothing but the services that it is given.
import { UserError } from '$lib/data/errors';
import {
  newQuickJSAsyncWASMModuleFromVariant,
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSAsyncContext,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSWASMModule,
} from 'quickjs-emscripten-core';

/** Arguments and results cross as JSON. The script can catch a `UserError`; any other error ends it. */
export type Services = Readonly<Record<string, (...values: never[]) => unknown>>;

/** A service's result that crosses as it is, which for long text is much quicker than JSON. It must hold no NUL. */
export class RawText {
  constructor(readonly text: string) {}
}

export interface SandboxOptions {
  readonly services: Services;
  /** Whether a service may return a promise. That halves the script's speed. */
  readonly waits: boolean;
  /** The script is ended if it holds the thread for this many milliseconds without waiting. */
  readonly patience?: number;
}

interface Engine {
  readonly module: QuickJSWASMModule;
  readonly memory: WebAssembly.Memory;
}

export const MEMORY_LIMIT_MB = 512;
export const OUT_OF_MEMORY = `The script needs more than the ${MEMORY_LIMIT_MB} MB of memory that it may use.`;
const PAGES_PER_MB = 16;
const INITIAL_MB = 16;
// Reached well before the thread's own stack ends.
const STACK_BYTES = 160 * 1024;

/** Kept for the next script on this thread, since a pipeline may be called for every row. */
const idle = new Map<boolean, Engine>();

async function startEngine(waits: boolean): Promise<Engine> {
  // QuickJS cannot count what it allocates under WebAssembly, so the memory itself is the limit.
  const memory = new WebAssembly.Memory({
    initial: INITIAL_MB * PAGES_PER_MB,
    maximum: MEMORY_LIMIT_MB * PAGES_PER_MB,
  });
  const options = { wasmMemory: memory };
  if (waits) {
    const variant = await import('@jitl/quickjs-singlefile-browser-release-asyncify');
    return {
      memory,
      module: await newQuickJSAsyncWASMModuleFromVariant(newVariant(variant.default, options)),
    };
  }
  const variant = await import('@jitl/quickjs-singlefile-browser-release-sync');
  return { memory, module: await newQuickJSWASMModuleFromVariant(newVariant(variant.default, options)) };
}

export class Sandbox {
  private readonly context: QuickJSContext;
  /** What ended the script from outside. */
  private fatal: unknown;
  private runningSince = 0;

  static async open(options: SandboxOptions): Promise<Sandbox> {
    const spare = idle.get(options.waits);
    idle.delete(options.waits);
    return new Sandbox(spare ?? (await startEngine(options.waits)), options);
  }

  private constructor(
    private readonly engine: Engine,
    private readonly options: SandboxOptions,
  ) {
    const context = (this.context = engine.module.newContext());
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(() => this.mustEnd());
    const serve = (request: QuickJSHandle, raw?: QuickJSHandle) =>
      this.serve(context.getString(request), raw ? [context.getString(raw)] : []);
    const door = options.waits
      ? (context as QuickJSAsyncContext).newAsyncifiedFunction('serve', serve as () => Promise<QuickJSHandle>)
      : context.newFunction('serve', serve as () => QuickJSHandle);
    door.consume((handle) => context.setProp(context.global, '$$serve', handle));
  }

  /** Runs code that catches its own faults and gives JSON or nothing. */
  async evaluate<T>(code: string, file = 'sluice'): Promise<T | undefined> {
    const { context } = this;
    this.runningSince = performance.now();
    try {
      const outcome = await (this.options.waits
        ? (context as QuickJSAsyncContext).evalCodeAsync(code, file, { type: 'global' })
        : context.evalCode(code, file, { type: 'global' }));
      if (this.fatal) throw this.fatal;
      if (outcome.error) throw new UserError(this.describe(outcome.error));
      return outcome.value.consume((value) =>
        context.typeof(value) === 'string' ? JSON.parse(context.getString(value)) : undefined,
      );
    } catch (error) {
      this.fatal ??= error instanceof RangeError ? new UserError('The script nests too deeply.') : error;
      throw this.fatal;
    }
  }

  close(): void {
    // An engine that is not used again needs no tidying: its memory is collected whole.
    if (this.fatal || this.engine.memory.buffer.byteLength > 2 * INITIAL_MB * 2 ** 20) return;
    this.context.dispose();
    idle.set(this.options.waits, this.engine);
  }

  private describe(error: QuickJSHandle): string {
    const message: string | undefined = this.context.dump(error)?.message;
    return !message || message === 'out of memory' ? OUT_OF_MEMORY : `The script cannot run: ${message}.`;
  }

  private mustEnd(): boolean {
    const { patience } = this.options;
    if (patience && performance.now() - this.runningSince > patience)
      this.fatal ??= new UserError(`One step of the script took over ${patience / 1000} seconds.`);
    return this.fatal !== undefined;
  }

  private serve(request: string, raw: string[]): QuickJSHandle | Promise<QuickJSHandle> {
    const reply = (content: object): QuickJSHandle => this.context.newString(JSON.stringify(content));
    const refuse = (error: unknown): QuickJSHandle => {
      if (!(error instanceof UserError)) this.fatal ??= error;
      return reply({ error: error instanceof UserError ? error.message : 'The script was ended.' });
    };
    try {
      if (this.fatal) throw this.fatal;
      const [name, ...values] = JSON.parse(request) as [string, ...never[]];
      const { services } = this.options;
      if (!Object.hasOwn(services, name)) throw new UserError(`${name} is not available here.`);
      const value = services[name](...values, ...(raw as never[]));
      if (value instanceof RawText) return this.context.newString(`=${value.text}`);
      if (!(value instanceof Promise)) return reply({ value });
      return value
        .finally(() => (this.runningSince = performance.now()))
        .then((settled) => reply({ value: settled }), refuse);
    } catch (error) {
      return refuse(error);
    }
  }
}
