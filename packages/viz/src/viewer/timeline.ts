import { element } from "../element.ts";
import { nearestTime } from "../plot/model.ts";

/** Play takes about this many milliseconds, unless a frame would last under 30, or over `longestFrame`. */
const playTime = 5000;

interface TimelineOptions {
  readonly name: string;
  /** In milliseconds. */
  readonly longestFrame: number;
  labelOf(time: number): string;
  /** Gets Infinity for the last, so that it stays the last. */
  onTime(time: number): void;
}

/** A slider over times or rounds, with a play button. */
export function createTimeline({ name, longestFrame, labelOf, onTime }: TimelineOptions) {
  const slider = element("input", { type: "range", min: "0", ariaLabel: name });
  const button = element("button", { type: "button" }, "Play");
  const label = element("span", {});
  const root = element("div", { className: "trivol-time", hidden: true }, button, slider, label);
  let times: readonly number[] = [];
  let timer: number | undefined;

  const goTo = (frame: number) => onTime(frame < times.length - 1 ? times[frame] : Infinity);
  function pause(): void {
    clearTimeout(timer);
    timer = undefined;
    button.textContent = "Play";
  }
  function playFrom(frame: number): void {
    button.textContent = "Pause";
    timer = window.setTimeout(() => playFrom(frame + 1), Math.max(30, Math.min(longestFrame, playTime / times.length)));
    if (frame >= times.length - 1) pause();
    goTo(frame);
  }
  button.onclick = () => (timer === undefined ? playFrom((slider.valueAsNumber + 1) % times.length) : pause());
  slider.oninput = () => {
    pause();
    goTo(slider.valueAsNumber);
  };

  return {
    root,
    pause,
    update(available: readonly number[], time: number): void {
      times = available;
      root.hidden = times.length < 2;
      if (root.hidden) {
        pause();
        return;
      }
      const frame = nearestTime(times, time);
      slider.max = String(times.length - 1);
      slider.valueAsNumber = frame;
      slider.ariaValueText = label.textContent = labelOf(times[frame]);
    },
  };
}
