import * as tf from '../tf.ts';
import { Recorder, type Program } from '../trace/recorder.ts';
import { sameShape } from '../trace/shaping.ts';
import { Untraceable } from '../trace/value.ts';
import { compile, type Plan } from './compile.ts';
import type { Device } from './device.ts';
import { meter } from './meter.ts';
import { Residents } from './residents.ts';
import { Space } from './space.ts';
import type { Place } from './steps.ts';

/** Past either, all are dropped and made again as they are needed, which bounds the memory. */
const MOST_PLANS = 200;
const MOST_LINKS = 2000;

interface Link {
  /** Of the bound tensors. */
  addresses: number[];
  replay: () => void;
}

/** The plans of one run, and the arena that they share. */
export class Session {
  private readonly device: Device;
  private readonly space: Space;
  private readonly residents: Residents;
  private recorder = new Recorder();
  private readonly plans = new Map<Program, Plan>();
  private readonly links = new Map<Plan, Link[]>();
  private linkCount = 0;
  /** Of the latest step's bound tensors. */
  private readonly addresses: number[] = [];
  /** Plans run one at a time, so one working memory serves them all. */
  private working = { address: 0, size: 0 };

  constructor(device: Device) {
    this.device = device;
    this.space = new Space(device.alignment);
    this.residents = new Residents(device, this.space, () => this.reserve());
  }

  /** Runs a step, whose effect is what it assigns to variables. */
  run(step: () => tf.Tensor[]): Plan {
    if (this.plans.size >= MOST_PLANS) this.forgetPlans();
    const program = this.trace(step);
    const { tensors, inputs } = this.recorder;
    const plan = this.plans.get(program) ?? this.adopt(program);
    const { replay } = this.linkFor(plan, tensors);
    for (const { index } of program.assignments) this.residents.willChange(tensors[index]);
    this.device.write(this.working.address, inputs, program.inputSize);
    const start = performance.now();
    replay();
    meter.replayMs += performance.now() - start;
    meter.replays++;
    meter.flops += plan.flops;
    return plan;
  }

  read(step: () => tf.Tensor[]): Promise<Float32Array[]> {
    const { outputs, offsets } = this.run(step);
    return this.device.read(
      outputs.map((block) => ({
        address: this.working.address + (offsets.get(block) as number),
        size: block.size,
      })),
    );
  }

  close(): void {
    this.residents.sendAllBack();
    this.device.close();
  }

  /** A tensor that is made during a trace comes from an op that the plan would lack. */
  private trace(step: () => tf.Tensor[]): Program {
    const engine = tf.engine();
    const before = engine.state.numTensors;
    engine.startScope();
    try {
      const program = this.recorder.record(step);
      if (engine.state.numTensors > before)
        throw new Untraceable('it uses an operation that has no compiled form');
      return program;
    } finally {
      engine.endScope();
    }
  }

  private adopt(program: Program): Plan {
    const plan = compile(program, this.device);
    meter.compilations++;
    this.plans.set(program, plan);
    if (plan.workingSize > this.working.size) {
      if (this.working.size > 0) this.space.release(this.working.address, this.working.size);
      this.working = { address: this.space.take(plan.workingSize), size: plan.workingSize };
      this.forgetLinks();
      this.reserve();
    }
    return plan;
  }

  private linkFor(plan: Plan, tensors: tf.Tensor[]): Link {
    const { addresses } = this;
    addresses.length = tensors.length;
    // This comes first, since admitting a tensor may move the arena and drop the links.
    for (let k = 0; k < tensors.length; k++) addresses[k] = this.residents.addressOf(tensors[k]);
    const found = this.links.get(plan)?.find((link) => sameShape(link.addresses, addresses));
    if (found) return found;

    meter.links++;
    if (this.linkCount++ >= MOST_LINKS) this.forgetLinks();
    const addressOf = ({ block, offset }: Place): number => {
      if (block.kind === 'counter') return offset;
      if (block.kind === 'bound') return addresses[block.index as number] + offset;
      return this.working.address + (plan.offsets.get(block) ?? 0) + offset;
    };
    const link = { addresses: [...addresses], replay: this.device.link(plan.waves, addressOf) };
    this.links.set(plan, [link, ...(this.links.get(plan) ?? [])]);
    return link;
  }

  private reserve(): void {
    if (this.device.reserve(this.space.size)) this.forgetLinks();
  }

  private forgetLinks(): void {
    this.links.clear();
    this.linkCount = 0;
    this.device.unlink();
  }

  private forgetPlans(): void {
    this.recorder = new Recorder();
    this.plans.clear();
    this.forgetLinks();
  }
}
