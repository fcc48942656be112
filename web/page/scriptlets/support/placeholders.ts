/** Puts the time into a trusted rule's value. `date` is the form that `$currentDate$` takes. */
export function fillInTime(value: string, now: Date, date: string): string {
  return value
    .replaceAll('$now$', `${now.getTime()}`)
    .replaceAll('$currentDate$', date)
    .replaceAll('$currentISODate$', now.toISOString());
}
