// Moving through the run of the desk's work. Commands are carried out one after another.

import type { Desk } from "./desk.js";
import type { Editor } from "./editor.js";
import { Abandoned, Machine } from "./machine.js";
import { Output } from "./output.js";
import { clearPanes, showNoProgram, showNoRun, showStep, showWhy } from "./panes.js";
import { byId, causeOf } from "./parts.js";
import type { Movement, Started, View, Work } from "./protocol.js";
import { Slider } from "./slider.js";
import { Variables } from "./variables.js";

/** After so many milliseconds without an answer, Run becomes Stop. */
const PATIENCE = 200;

interface Listener {
  /** The run has been given a reply. */
  replied(replies: string[]): void;
  /** A button that would make the program run has been pressed. */
  remedied(changes: Partial<Work>, step?: number): void;
  /** A click has led to a step, which should be in view. */
  found(): void;
  /** A movement has been asked for, and the reason that there is no run should be in view. */
  refused(): void;
}

/** A command, as its turn comes. */
interface Turn {
  /** Whether no later command is waiting. A long movement ends when one is. */
  isLatest(): boolean;
  /** Whether the work is still that for which it was given. */
  isCurrent(): boolean;
}

export class Stepper {
  private readonly machine = new Machine("stepping");
  private readonly output = new Output((movement) => this.find(movement), (text) => this.reply(text), (step) => this.listener.remedied({ lenient: true }, step));
  private readonly variables = new Variables((store) => this.find({ store }), () => this.move("stay"));
  private readonly slider = new Slider((near) => this.enqueue(async (turn) => turn.isLatest() && this.travel({ near }, turn)));
  private queue: Promise<unknown> = Promise.resolve();
  private commands = 0;
  private runs = 0;
  private hasRun = false;
  /** What to go on with after a reply. */
  private interrupted: Movement = "forward";
  /** Whether one request is taking long. It cannot be paused, as a movement in slices can. */
  private isStuck = false;
  isMoving = false;

  constructor(private readonly desk: Desk, private readonly editor: Editor, private readonly listener: Listener) {}

  /** The work has changed, so nothing more is shown of the old run. */
  outdate(): void {
    this.runs++;
    this.commands++;
    if (this.isStuck) this.machine.abandon();
  }

  /** Checks the program, starts it, and goes to the desk's step. */
  restart(): void {
    const { work, step } = this.desk.sheet;
    this.outdate();
    this.enqueue(async (turn) => {
      this.hasRun = false;
      if (!work.program.trim()) return this.awaitProgram();
      const started = await this.machine.ask("Start", { work });
      if (!turn.isCurrent()) return;
      this.editor.showErrors(started.messages.shown);
      if (started.failure !== null) return this.fail(started.failure, started);
      [this.hasRun, this.interrupted] = [true, "forward"];
      this.output.clear();
      this.slider.show(0);
      this.slider.measure(work);
      await this.travel({ to: step }, turn);
    });
  }

  move(movement: Movement): void {
    this.enqueue((turn) => this.travel(movement, turn));
  }

  stop(): void {
    if (this.isStuck) this.restart();
    else this.move("stay");
  }

  /** Goes to the step behind something that was clicked. */
  private find(movement: Movement): void {
    this.enqueue(async (turn) => {
      await this.travel(movement, turn);
      this.listener.found();
      byId("step").querySelector<HTMLElement>(".why.latest")?.focus();
    });
  }

  private askWhy(position: number): void {
    this.enqueue(async (turn) => {
      const why = await this.patiently(this.machine.ask("Why", { position }));
      this.setMoving(false);
      if (!turn.isCurrent()) return;
      showWhy(why, (to) => {
        this.move({ to });
        this.askWhy(to);
      });
    });
  }

  private reply(text: string): void {
    this.enqueue(async (turn) => {
      const replies = await this.machine.ask("Reply", { text });
      if (!turn.isCurrent()) return;
      this.listener.replied(replies);
      this.slider.measure(this.desk.sheet.work);
      await this.travel(this.interrupted, turn);
    });
  }

  private enqueue(act: (turn: Turn) => Promise<unknown>): void {
    const [command, run] = [++this.commands, this.runs];
    const turn = { isLatest: () => command === this.commands, isCurrent: () => run === this.runs };
    this.queue = this.queue
      .then(() => turn.isCurrent() && act(turn))
      .catch((error: unknown) => error instanceof Abandoned || this.fail(causeOf(error), null));
  }

  private async patiently<Answer>(request: Promise<Answer>): Promise<Answer> {
    const timer = setTimeout(() => this.setMoving((this.isStuck = true)), PATIENCE);
    return request.finally(() => {
      clearTimeout(timer);
      this.isStuck = false;
    });
  }

  private async travel(movement: Movement, turn: Turn): Promise<void> {
    if (!this.hasRun) return movement === "stay" ? undefined : this.listener.refused();
    let view: View;
    do {
      const { breakpoints, byStatement } = this.desk.sheet;
      const showing = { by_statement: byStatement, corners: this.variables.corners, follows_stores: movement !== "stay" };
      view = await this.patiently(this.machine.ask("Move", { movement, breakpoints, showing }));
      if (!turn.isCurrent()) return this.setMoving(false);
      this.setMoving(!view.arrived);
      this.show(view, movement !== "stay");
    } while (!view.arrived && turn.isLatest());
    this.setMoving(false);
    if (view.offered === null || movement === "stay") return;
    this.interrupted = movement === "run" ? "run" : "forward";
    if (movement === "run" || movement === "forward") this.output.focusReply();
  }

  private show(view: View, follow: boolean): void {
    showStep(view, (position) => this.askWhy(position));
    this.variables.show(view);
    this.output.show(view);
    this.slider.show(view.position);
    // The editor stays where it is while a program is being typed.
    this.editor.showRows(view.row, view.next_row, follow && (view.position > 0 || this.desk.sheet.step > 0));
    if (follow) this.variables.revealFresh();
    byId("position").textContent = `Instruction ${view.position}. ${view.status}`;
    this.desk.move({ step: view.position });
  }

  private setMoving(isMoving: boolean): void {
    this.isMoving = isMoving;
    byId("run").textContent = isMoving ? "Stop" : "Run";
  }

  private awaitProgram(): void {
    this.editor.showErrors([]);
    this.clear();
    showNoProgram();
    byId("position").textContent = "There is no program yet.";
  }

  private fail(reason: string, started: Started | null): void {
    this.clear();
    showNoRun(reason, started, this.listener.remedied);
    byId("position").textContent = started ? "The program cannot run." : reason;
  }

  private clear(): void {
    this.hasRun = false;
    this.setMoving(false);
    this.editor.showRows(null, null, false);
    this.variables.show({ variables: [], loops: [], gosubs: { shown: [], left_out: 0 }, arrays: [] });
    this.output.clear();
    this.slider.measure(null);
    clearPanes();
  }
}
