/** Writes when something was saved, in the user's time zone: `20 Dec 2026, 07:15:02`. */
export function moment(milliseconds: number): string {
  return new Date(milliseconds).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}
