// The slider over the whole run. A worker of its own finds out how long that is.

import { Machine } from "./machine.js";
import { byId } from "./parts.js";
import type { Length, Work } from "./protocol.js";

const slider = byId<HTMLInputElement>("slider");
const UNKNOWN: Length = { steps: 0, is_whole: false };

export class Slider {
  private readonly machine = new Machine("stepping");
  private length = UNKNOWN;
  private position = 0;
  private isHeld = false;

  constructor(onSlide: (position: number) => void) {
    slider.oninput = () => onSlide(Number(slider.value));
    slider.onpointerdown = () => (this.isHeld = true);
    for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, () => (this.isHeld = false));
  }

  /** Forgets the length, and measures the run of this work if there is one. */
  measure(work: Work | null): void {
    this.machine.abandon();
    this.length = UNKNOWN;
    this.show(work ? this.position : 0);
    slider.disabled = work === null;
    if (!work) return;
    this.machine.ask("Measure", { work }).then(
      (length) => {
        if (length.steps >= this.length.steps) this.length = length;
        this.show(this.position);
      },
      // The slider then covers as much as has been run, and the run itself says what is wrong.
      () => {},
    );
  }

  show(position: number): void {
    this.position = position;
    if (position > this.length.steps) this.length = { steps: position, is_whole: false };
    const { steps, is_whole } = this.length;
    slider.max = String(steps);
    if (!this.isHeld) slider.value = String(position);
    byId("length").textContent = steps === 0 ? "" : `${steps} ${is_whole ? "in all" : "so far"}`;
  }
}
