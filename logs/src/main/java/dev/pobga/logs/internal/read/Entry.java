package dev.pobga.logs.internal.read;

/** A row as numbers. It is mutable so that one can carry every row of a log in turn. */
final class Entry {
  /** A stored entry has its key, its line, and its learner, agent and slot. The amounts follow. */
  static final int HEAD_WORDS = 3;

  /** The part of a split log, or 0. */
  int learner;

  /** Orders a learner's rounds. */
  long key;

  /** One of the log's {@link Places}. */
  long line;

  int agent;

  /** The slot of the first amount; any further amounts are for the slots after it. */
  int firstSlot;

  final double[] amounts;

  Entry(int amounts) {
    this.amounts = new double[amounts];
  }

  /** An entry that stays as it is when this one is reused. */
  Entry copy() {
    Entry copy = new Entry(amounts.length);
    copy.learner = learner;
    copy.key = key;
    copy.line = line;
    copy.agent = agent;
    copy.firstSlot = firstSlot;
    System.arraycopy(amounts, 0, copy.amounts, 0, amounts.length);
    return copy;
  }

  static long keyAt(long[] words, int at) {
    return words[at];
  }

  static int learnerAt(long[] words, int at) {
    return (int) (words[at + 2] >> 32);
  }

  /** The limits on agents and items let each of their numbers fit in 16 bits. */
  void write(long[] words, int at) {
    words[at] = key;
    words[at + 1] = line;
    words[at + 2] = ((long) learner << 32) | ((long) agent << 16) | firstSlot;
    for (int i = 0; i < amounts.length; i++) {
      words[at + HEAD_WORDS + i] = Double.doubleToRawLongBits(amounts[i]);
    }
  }

  Entry read(long[] words, int at) {
    key = keyAt(words, at);
    line = words[at + 1];
    learner = learnerAt(words, at);
    agent = (int) (words[at + 2] >> 16) & 0xffff;
    firstSlot = (int) words[at + 2] & 0xffff;
    for (int i = 0; i < amounts.length; i++) {
      amounts[i] = Double.longBitsToDouble(words[at + HEAD_WORDS + i]);
    }
    return this;
  }
}
