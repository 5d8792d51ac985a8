/** Installs the service worker. `onUpdate` is called when a reload would bring a newer version. */
export async function keepOffline(onUpdate: () => void): Promise<void> {
  const workers = navigator.serviceWorker as ServiceWorkerContainer | undefined;
  if (!workers || import.meta.env.DEV) return;
  let isServed = workers.controller !== null;
  workers.addEventListener('controllerchange', () => {
    if (isServed) onUpdate();
    isServed = true;
  });
  workers.controller?.postMessage('loaded');
  // Offline, or where the browser forbids it, the app goes on as it is.
  await workers
    .register('service-worker.js')
    .then((registration) => registration.update())
    .catch(() => {});
}
