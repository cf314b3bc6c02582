import type { AdmittanceMatrix, BranchKey } from "@nadir/power";
import type { BranchMeter } from "../models/model.ts";
import type { Bus } from "./bus.ts";

type Stamp = AdmittanceMatrix["branches"][number];

export interface Branch extends Stamp {
  readonly fromBus: Bus;
  readonly toBus: Bus;
  inService: boolean;
}

/** What enters a branch at one end. */
export class EndMeter implements BranchMeter {
  currentReal = 0;
  currentImaginary = 0;
  activePower = 0;
  reactivePower = 0;
  private readonly branch: Branch;
  private readonly isFromEnd: boolean;

  constructor(branch: Branch, { from }: BranchKey) {
    this.branch = branch;
    this.isFromEnd = from === branch.from;
    this.measure();
  }

  measure(): void {
    const { branch, isFromEnd } = this;
    const { self, mutual } = isFromEnd ? branch.fromEnd : branch.toEnd;
    const near = isFromEnd ? branch.fromBus : branch.toBus;
    const far = isFromEnd ? branch.toBus : branch.fromBus;
    const closed = branch.inService ? 1 : 0;
    this.currentReal =
      closed *
      (self.conductance * near.voltageReal -
        self.susceptance * near.voltageImaginary +
        mutual.conductance * far.voltageReal -
        mutual.susceptance * far.voltageImaginary);
    this.currentImaginary =
      closed *
      (self.conductance * near.voltageImaginary +
        self.susceptance * near.voltageReal +
        mutual.conductance * far.voltageImaginary +
        mutual.susceptance * far.voltageReal);
    this.activePower = near.voltageReal * this.currentReal + near.voltageImaginary * this.currentImaginary;
    this.reactivePower = near.voltageImaginary * this.currentReal - near.voltageReal * this.currentImaginary;
  }
}
