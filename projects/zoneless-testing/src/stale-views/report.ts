import { rootInstances } from '../angular/fixture-views';
import { describeOrigin, userLocation } from '../clock/origin';
import { describeTimer } from '../clock/time-source';
import { seeManual } from '../manual';
import type { Step } from '../scope/steps';
import type { StaleView } from './find-fields';
import type { Moment } from './history';

const MAX_ENTRIES = 10;

function describeStep(step: Step): string {
  if ('name' in step) return `${step.name} at ${describeOrigin(step.origin)}`;
  const place = userLocation(step.origin);
  if (!place) return describeTimer(step);
  return step.kind === 'frame' ? `the frame requested at ${place}` : `the timer set at ${place}`;
}

function describeMoment(moment: Moment): string | undefined {
  if ('during' in moment) {
    const { during, within } = moment;
    // A timer of the runner's clock, or from deep in a library, has no line of the user's.
    const isVague = !('name' in during) && !userLocation(during.origin);
    const call = isVague && within ? `, in ${describeStep(within)}` : '';
    return `during ${describeStep(during)}${call}`;
  }
  const [after, before] = [moment.after, moment.before].map((step) => step && describeStep(step));
  if (after && before) return `between ${after} and ${before}`;
  return after ? `after ${after}` : before && `before ${before}`;
}

function describeEntry(view: StaleView): string {
  const { component, field, label, shown, current, moment, isDoubtful } = view;
  const detail = label ? ` (${label})` : '';
  const when = moment && describeMoment(moment);
  return [
    field
      ? `${component} ${isDoubtful ? 'may show' : 'shows'} an old value of \`${field}\`${detail}.`
      : `${component} shows an old value${detail}. Its field cannot be told.`,
    `  shown: ${shown}   current: ${current}`,
    ...(when ? [`  changed ${when}`] : []),
  ].join('\n');
}

/** The fixture's own `changeDetectorRef` is that of its host view, and does not reach into an OnPush one. */
function markFor({ component, owner }: StaleView, roots: unknown[]): string {
  const injector =
    !owner || roots.includes(owner)
      ? 'fixture.componentRef'
      : `fixture.debugElement.query(By.directive(${component}))`;
  return `  ${injector}.injector.get(ChangeDetectorRef).markForCheck();`;
}

function advise(views: StaleView[], roots: unknown[]): string {
  const fields = [...new Set(views.map(({ field }) => field))];
  const what = fields.length === 1 && fields[0] ? `\`${fields[0]}\`` : 'that state';
  const advice = `Keep ${what} in a signal, or call markForCheck() after changing it.`;
  const ofSpec = views.filter(({ moment }) => !moment || !('during' in moment));
  if (!ofSpec.length) return advice;
  return [
    advice,
    'If the spec itself wrote the field, use setInputs(), or add this after the write:',
    ...[...new Set(ofSpec.map((view) => markFor(view, roots)))].slice(0, MAX_ENTRIES),
  ].join('\n');
}

/** Says what is stale, when it changed, and how to fix it. */
export function describeStaleViews(views: StaleView[]): string {
  const entries = [...new Set(views.map(describeEntry))];
  const more = entries.length > MAX_ENTRIES ? [`And ${entries.length - MAX_ENTRIES} more.`] : [];
  return (
    [...entries.slice(0, MAX_ENTRIES), ...more, advise(views, rootInstances())].join('\n') +
    seeManual('ng0100-or-a-stale-view')
  );
}
