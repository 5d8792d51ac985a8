// Which files are Kettle's. It is apart from the converter, which is loaded on first use.

/** A transformation or a job. */
export function isKettleFlow(path: string): boolean {
  return /\.(ktr|kjb)$/i.test(path);
}

/** A file of connections or variables, which many transformations and jobs share. */
export function isKettleSettings(path: string): boolean {
  return /(^|\/)(shared\.xml|(jdbc|kettle)\.properties)$|\.kdb$/i.test(path);
}

export function isKettleFile(path: string): boolean {
  return isKettleFlow(path) || isKettleSettings(path);
}

export function convertedPath(path: string): string {
  return path.replace(/\.ktr$/i, '.hpl').replace(/\.kjb$/i, '.hwf');
}
