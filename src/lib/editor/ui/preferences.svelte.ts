// How this person likes the app, whatever the project.
const KEY = 'sluice.preferences';

const DEFAULTS = {
  theme: 'system' as 'system' | 'light' | 'dark',
  showFiles: true,
  filesWidth: 224,
  resultsHeight: 280,
  /** Selecting a transform opens its rows, and its form shows them. */
  showLiveData: true,
  showProfiles: true,
  showMinimap: true,
  snapToGrid: true,
  gridSize: 16,
};

function stored(): Partial<typeof DEFAULTS> {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? '{}');
  } catch {
    return {};
  }
}

export const preferences = $state({ ...DEFAULTS, ...stored() });

/** Call it in an effect. */
export function applyPreferences(): void {
  document.documentElement.dataset.theme = preferences.theme;
  localStorage.setItem(KEY, JSON.stringify(preferences));
}
