// Moving through the run of the current work. Commands are carried out one after another.

import type { Editor } from "./editor.js";
import type { Place } from "./link.js";
import type { Machine } from "./machine.js";
import { showNoRun, showView } from "./panes.js";
import { byId } from "./parts.js";
import type { Diagnostic, Movement, View } from "./protocol.js";

export class Stepper {
  private queue = Promise.resolve();
  /** Counts commands. A long movement ends when there is a later one. */
  private commands = 0;
  private hasRun = false;
  /** What to go on with after a reply. */
  private interrupted: Movement = "forward";
  isMoving = false;

  constructor(
    private readonly machine: Machine,
    private readonly editor: Editor,
    private readonly place: () => Place,
    private readonly onMoved: (step: number) => void,
  ) {}

  /** Checks the program, starts it, and goes to the place's step. */
  restart(): void {
    const { work, step } = this.place();
    this.enqueue(async (command) => {
      this.hasRun = false;
      const diagnostics = await this.machine.ask("check", { work });
      if (work !== this.place().work) return;
      this.editor.showErrors(diagnostics);
      try {
        await this.machine.ask("start", { work });
      } catch (error) {
        return this.fail(error, diagnostics.filter(({ severity }) => severity === "error"));
      }
      this.hasRun = true;
      await this.travel({ to: step }, command, step > 0);
    });
  }

  move(movement: Movement): void {
    this.enqueue((command) => this.travel(movement, command, true));
  }

  reply(text: string): void {
    this.enqueue(async (command) => {
      await this.machine.ask("reply", { text });
      await this.travel(this.interrupted, command, true);
    });
  }

  private enqueue(act: (command: number) => Promise<void>): void {
    const command = ++this.commands;
    this.queue = this.queue.then(() => act(command)).catch((error: unknown) => this.fail(error, []));
  }

  private async travel(movement: Movement, command: number, follow: boolean): Promise<void> {
    if (!this.hasRun) return;
    let view: View;
    do {
      const { work, byStatement } = this.place();
      view = await this.machine.ask("move", { movement, by_statement: byStatement });
      if (work !== this.place().work) break;
      this.setMoving(!view.arrived);
      showView(view);
      this.editor.showRow(view.row, follow);
      this.onMoved(view.position);
    } while (!view.arrived && command === this.commands);
    this.setMoving(false);
    if (view.needs_reply && follow && movement !== "stay") {
      this.interrupted = movement === "run" ? "run" : "forward";
      byId("reply").focus();
    }
  }

  private setMoving(isMoving: boolean): void {
    this.isMoving = isMoving;
    byId("run").textContent = isMoving ? "Stop" : "Run";
  }

  private fail(error: unknown, errors: Diagnostic[]): void {
    this.hasRun = false;
    this.setMoving(false);
    this.onMoved(0);
    this.editor.showRow(null, false);
    showNoRun(error instanceof Error ? error.message : String(error), errors);
  }
}
