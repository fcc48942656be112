/** Does one piece of matching, and gives the step to take next or how the attempt ended. */
export type Step = () => Step | Outcome;
type Outcome = 'matched' | 'failed' | 'pruned';

interface ChoicePoint {
  readonly resume: Step;
  readonly position: number;
  readonly trailLength: number;
}

/** Bounds the memory that one match may take, to some hundred megabytes. */
const MAX_CHOICE_POINTS = 2_000_000;

/** The state of a backtracking match. Its stack is on the heap, so a long subject cannot overflow the real one. */
export class Machine {
  subject = '';
  position = 0;
  private readonly registers: number[] = [];
  /** Pairs of a register and its former value, by which a failure undoes writes. */
  private readonly trail: number[] = [];
  private readonly choices: ChoicePoint[] = [];

  /** Reserves a register, which reads -1 until written. */
  allocate(): number {
    return this.registers.push(-1) - 1;
  }

  read(register: number): number {
    return this.registers[register] ?? -1;
  }

  write(register: number, value: number): void {
    this.trail.push(register, this.read(register));
    this.registers[register] = value;
  }

  /** Should what follows fail, `resume` is taken with everything as it is now. */
  onFailure(resume: Step): void {
    if (this.choices.length >= MAX_CHOICE_POINTS) throw new RangeError('the match needs too much memory');
    this.choices.push({ resume, position: this.position, trailLength: this.trail.length });
  }

  /** Starts afresh, also after a match that a time-out cut short. */
  reset(subject: string, position: number): void {
    this.subject = subject;
    this.position = position;
    if (this.trail.length > 0 || this.choices.length > 0) {
      this.registers.fill(-1);
      this.trail.length = 0;
      this.choices.length = 0;
    }
  }

  /** Runs to the first match, which is final: its untried choices are dropped. A failure leaves no writes behind. */
  run(start: Step): Outcome {
    const choicesBefore = this.choices.length;
    const trailBefore = this.trail.length;
    let step: Step | Outcome = start;
    while (typeof step === 'function') {
      step = step();
      if (step === 'failed' && this.choices.length > choicesBefore) step = this.backtrack();
    }
    if (this.choices.length > choicesBefore) this.choices.length = choicesBefore;
    if (step !== 'matched') this.undo(trailBefore);
    return step;
  }

  private backtrack(): Step {
    // `run` comes here only while a choice is left.
    const { resume, position, trailLength } = this.choices.pop() as ChoicePoint;
    this.undo(trailLength);
    this.position = position;
    return resume;
  }

  private undo(trailLength: number): void {
    while (this.trail.length > trailLength) {
      // The trail holds pairs: a register and its earlier value.
      const value = this.trail.pop() as number;
      this.registers[this.trail.pop() as number] = value;
    }
  }
}
