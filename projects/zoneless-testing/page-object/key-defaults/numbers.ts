import { isEmulatedDom } from '../dom';
import { announce, takeUneditedValue, type KeyDefault } from './key-default';

/** The values that an input allows: `base` plus any number of steps, within the limits. */
interface Scale {
  min: number;
  max: number;
  step: number;
  base: number;
  /** With `step="any"`, every value between two steps too. */
  isFree: boolean;
}

/** Far above the error of a division, and far below any step. */
const TOLERANCE = 1e-9;

function scaleOf(input: HTMLInputElement): Scale {
  const read = (name: string, otherwise: number): number => {
    const value = parseFloat(input.getAttribute(name) ?? '');
    return Number.isFinite(value) ? value : otherwise;
  };
  const isRange = input.type === 'range';
  const min = read('min', isRange ? 0 : -Infinity);
  const max = Math.max(min, read('max', isRange ? 100 : Infinity));
  const isFree = input.getAttribute('step') === 'any';
  const step = isFree && isRange ? (max - min) / 100 : read('step', 0) > 0 ? read('step', 1) : 1;
  return { min, max, step, isFree, base: read('min', read('value', 0)) };
}

function toAllowed(value: number, scale: Scale, round: (steps: number) => number): number {
  const { min, max, step, base, isFree } = scale;
  const align = (given: number, by: typeof round): number =>
    isFree ? given : base + by((given - base) / step) * step;
  const highest = align(max, (steps) => Math.floor(steps + TOLERANCE));
  return Math.min(highest, Math.max(min, align(value, round)));
}

function sliderTarget(key: string, input: HTMLInputElement, scale: Scale): number | undefined {
  const { min, max, step } = scale;
  // An emulated DOM does not turn the attribute into a style.
  const isRtl =
    getComputedStyle(input).direction === 'rtl' ||
    (isEmulatedDom() && input.closest('[dir]')?.getAttribute('dir') === 'rtl');
  const right = isRtl ? -step : step;
  const page = Math.max(step, (max - min) / 10);
  const moves: Record<string, number> = {
    ArrowUp: step,
    ArrowDown: -step,
    ArrowRight: right,
    ArrowLeft: -right,
    PageUp: page,
    PageDown: -page,
    Home: min - max,
    End: max - min,
  };
  return key in moves ? toAllowed(Number(input.value) + moves[key]!, scale, Math.round) : undefined;
}

function spinnerTarget(key: string, input: HTMLInputElement, scale: Scale): number | undefined {
  const sign = key === 'ArrowUp' ? 1 : key === 'ArrowDown' ? -1 : 0;
  if (!sign || input.readOnly) return undefined;
  const value = Number(input.value);
  // From between two steps, it goes to the next one.
  const round = (steps: number): number => sign * Math.floor(sign * steps + TOLERANCE);
  const target = toAllowed(value + sign * scale.step, scale, round);
  return input.value && (target - value) * sign < 0 ? value : target;
}

/** The keys that move a slider or step a number. */
export function stepDefault(key: string, input: HTMLInputElement): KeyDefault | undefined {
  const find = input.type === 'range' ? sliderTarget : spinnerTarget;
  const target = find(key, input, scaleOf(input));
  if (target === undefined) return undefined;
  return () => {
    const value = Number(target.toPrecision(14));
    if (input.value && value === Number(input.value)) return;
    input.value = String(value);
    takeUneditedValue(input);
    announce(input, 'input', 'change');
  };
}
