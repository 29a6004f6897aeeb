package dev.pobga.logs.internal.read;

import java.util.stream.IntStream;

/** Orders stored entries by learner and then key. It is a radix sort, so ties keep their order. */
final class EntryOrder {
  private static final int DIGIT_BITS = 11;
  private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

  private long[] keys;
  private long[] spareKeys;
  private int[] order;
  private int[] spareOrder;

  private EntryOrder(int count) {
    keys = new long[count];
    spareKeys = new long[count];
    order = IntStream.range(0, count).toArray();
    spareOrder = new int[count];
  }

  /** The entries' positions, in sorted order. */
  static int[] of(long[] words, int count, int entryWords) {
    EntryOrder sorter = new EntryOrder(count);
    // Flipping the sign bit makes the order of the bits that of the numbers.
    int[] learners = new int[count];
    for (int i = 0; i < count; i++) {
      sorter.keys[i] = Entry.keyAt(words, i * entryWords) ^ Long.MIN_VALUE;
      learners[i] = Entry.learnerAt(words, i * entryWords);
    }
    sorter.sort();
    for (int i = 0; i < count; i++) {
      sorter.keys[i] = learners[sorter.order[i]];
    }
    sorter.sort();
    return sorter.order;
  }

  private void sort() {
    long varying = 0;
    boolean sorted = true;
    for (int i = 0; i < keys.length; i++) {

      varying |= keys[i] ^ keys[0];
      sorted &= i == 0 || Long.compareUnsigned(keys[i - 1], keys[i]) <= 0;
    }
    while (!sorted && varying != 0) {
      int shift = Long.numberOfTrailingZeros(varying);
      sortByDigit(shift);
      varying &= ~((long) DIGIT_MASK << shift);
    }
  }

  private void sortByDigit(int shift) {
    int[] next = new int[DIGIT_MASK + 2];
    for (long key : keys) {
      next[((int) (key >>> shift) & DIGIT_MASK) + 1]++;
    }
    for (int digit = 1; digit < next.length; digit++) {
      next[digit] += next[digit - 1];
    }
    long[] newKeys = spareKeys;
    int[] newOrder = spareOrder;
    for (int i = 0; i < keys.length; i++) {
      int to = next[(int) (keys[i] >>> shift) & DIGIT_MASK]++;
      newKeys[to] = keys[i];
      newOrder[to] = order[i];
    }
    spareKeys = keys;
    spareOrder = order;
    keys = newKeys;
    order = newOrder;
  }
}
