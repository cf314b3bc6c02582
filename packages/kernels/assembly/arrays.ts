/** An address seen as an array of 32-bit integers, with no length and no bounds checks. */
@unmanaged
export class Integers {
  @inline
  @operator("[]")
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((index as usize) << 2));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((index as usize) << 2), value);
  }

  /** The same memory, starting at `index`. */
  @inline
  from(index: i32): Integers {
    return changetype<Integers>(changetype<usize>(this) + ((index as usize) << 2));
  }

  fill(count: i32, value: i32): void {
    for (let index = 0; index < count; index++) this[index] = value;
  }
}

/** An address seen as an array of doubles. */
@unmanaged
export class Reals {
  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(this.address(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + ((index as usize) << 3);
  }

  @inline
  from(index: i32): Reals {
    return changetype<Reals>(this.address(index));
  }

  @inline
  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, (count as usize) << 3);
  }
}

export const NO_INTEGERS = changetype<Integers>(0);
export const NO_REALS = changetype<Reals>(0);
