/** What the heap orders by, and where it notes an entry's place. */
export interface HeapEntry {
  due: number;
  order: number;
  /** -1 while outside the heap. */
  heapIndex: number;
}

function precedes(a: HeapEntry, b: HeapEntry): boolean {
  return a.due < b.due || (a.due === b.due && a.order < b.order);
}

/** A binary heap by due time, then order, that can remove any entry in O(log n). */
export class TimerHeap<T extends HeapEntry> {
  private readonly entries: T[] = [];

  peek(): T | undefined {
    return this.entries[0];
  }

  add(entry: T): void {
    this.siftUp(entry, this.entries.length);
  }

  remove(entry: T): void {
    const index = entry.heapIndex;
    if (index < 0) return;
    entry.heapIndex = -1;
    const last = this.entries.pop()!;
    if (last === entry) return;
    this.siftUp(last, index);
    if (last.heapIndex === index) this.siftDown(last, index);
  }

  private place(entry: T, index: number): void {
    this.entries[index] = entry;
    entry.heapIndex = index;
  }

  private siftUp(entry: T, index: number): void {
    while (index > 0) {
      const parentIndex = (index - 1) >> 1;
      const parent = this.entries[parentIndex]!;
      if (!precedes(entry, parent)) break;
      this.place(parent, index);
      index = parentIndex;
    }
    this.place(entry, index);
  }

  private siftDown(entry: T, index: number): void {
    const { entries } = this;
    for (let left = 2 * index + 1; left < entries.length; left = 2 * index + 1) {
      const right = left + 1;
      const first =
        right < entries.length && precedes(entries[right]!, entries[left]!) ? right : left;
      if (!precedes(entries[first]!, entry)) break;
      this.place(entries[first]!, index);
      index = first;
    }
    this.place(entry, index);
  }
}
