/** In seconds: moments this far apart still follow the fastest swings, and the limits that they touch. */
const SPACING = 0.07;
/** Just after a switching, moments are this share of the time since then apart. */
const EARLY_SHARE = 0.15;
const LEAST_SPACING = 0.009;
/** Long after it they are this share apart, which bounds the memory of a long run. */
const LATE_SHARE = 0.01;
/**
 * A frequency is the rate of an angle, so it feels each change of linearization just before it is read. For `span`
 * seconds before the end, moments are `spacing` apart, and more are put between the last ones, down to `finest`.
 */
const END = { span: 0.25, spacing: 0.019, finest: 0.011, share: 0.35 };

/** The values of all variables at one time. */
export interface Moment {
  readonly time: number;
  readonly values: Float64Array;
}

/** Chooses the moments at which one period is linearized. */
export class MomentLog {
  private readonly kept: Moment[] = [];
  private recent: readonly Moment[] = [];

  note(moment: Moment): void {
    const { kept, recent } = this;
    const { time } = moment;
    const elapsed = time - (kept[0] ?? moment).time;
    const spacing = Math.max(Math.min(EARLY_SHARE * elapsed, SPACING), LATE_SHARE * elapsed, LEAST_SPACING);
    if (time - (kept.at(-1)?.time ?? -Infinity) >= spacing) kept.push(moment);
    const isCrowded =
      recent.length > 1 && recent[recent.length - 1].time - recent[recent.length - 2].time < END.spacing;
    this.recent = [
      ...(isCrowded ? recent.slice(0, -1) : recent).filter((each) => each.time > time - END.span),
      moment,
    ];
  }

  /** Marks the present. What it returns gives the moments up to the mark, whatever is noted later. */
  mark(): () => Moment[] {
    const { kept, recent } = this;
    return () => [...kept.filter(({ time }) => time < recent[0].time), ...refined(recent)];
  }
}

function refined(moments: readonly Moment[]): Moment[] {
  const end = moments[moments.length - 1].time;
  return moments.flatMap((moment, at) => {
    if (at === 0) return moment;
    const before = moments[at - 1];
    const parts = Math.ceil(
      (moment.time - before.time) / Math.max(END.finest, END.share * (end - moment.time)),
    );
    return [
      ...Array.from({ length: parts - 1 }, (_, part) => between(before, moment, (part + 1) / parts)),
      moment,
    ];
  });
}

function between(first: Moment, second: Moment, share: number): Moment {
  return {
    time: first.time + share * (second.time - first.time),
    values: first.values.map((value, at) => value + share * (second.values[at] - value)),
  };
}
