import { allocate } from '../ops/custom-op.ts';
import * as tf from '../tf.ts';
import type { Device } from './device.ts';
import type { Space } from './space.ts';

interface Resident {
  address: number;
  dataId: object;
  /** Whether the arena has newer numbers than TensorFlow.js. */
  isChanged: boolean;
}

/**
 * The tensors that plans use, which stay in the arena from step to step. Whatever TensorFlow.js does
 * with a tensor starts from its `dataId`, so asking for that sends the tensor back, with its new numbers.
 */
export class Residents {
  private readonly all = new Map<tf.Tensor, Resident>();
  private readonly device: Device;
  private readonly space: Space;
  private readonly reserve: () => void;

  /** `reserve` makes the arena as large as the space. */
  constructor(device: Device, space: Space, reserve: () => void) {
    this.device = device;
    this.space = space;
    this.reserve = reserve;
  }

  addressOf(tensor: tf.Tensor): number {
    return (this.all.get(tensor) ?? this.admit(tensor)).address;
  }

  /** A variable that a plan writes gets a buffer of its own to return to, since its old one may be shared. */
  willChange(variable: tf.Tensor): void {
    const resident = this.all.get(variable) as Resident;
    if (resident.isChanged) return;
    this.unwatch(variable, resident);
    tf.tidy(() => (variable as tf.Variable).assign(allocate(variable.shape)));
    resident.isChanged = true;
    this.watch(variable, resident);
  }

  sendAllBack(): void {
    for (const tensor of this.all.keys()) this.sendBack(tensor);
  }

  private admit(tensor: tf.Tensor): Resident {
    tensor.throwIfDisposed();
    const resident = {
      address: this.space.take(tensor.size),
      dataId: tensor.dataId,
      isChanged: false,
    };
    this.reserve();
    this.device.copyIn(tensor, resident.address);
    this.all.set(tensor, resident);
    this.watch(tensor, resident);
    return resident;
  }

  private watch(tensor: tf.Tensor, resident: Resident): void {
    resident.dataId = tensor.dataId;
    const get = (): object => {
      this.sendBack(tensor);
      return resident.dataId;
    };
    Object.defineProperty(tensor, 'dataId', { get, configurable: true });
  }

  private unwatch(tensor: tf.Tensor, { dataId }: Resident): void {
    Object.defineProperty(tensor, 'dataId', { value: dataId, writable: true, configurable: true });
  }

  private sendBack(tensor: tf.Tensor): void {
    const resident = this.all.get(tensor) as Resident;
    this.all.delete(tensor);
    this.unwatch(tensor, resident);
    if (resident.isChanged) this.device.copyOut(resident.address, tensor);
    this.space.release(resident.address, tensor.size);
  }
}
