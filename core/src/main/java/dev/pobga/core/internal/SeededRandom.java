package dev.pobga.core.internal;

/**
 * Random numbers that are a function of a seed, a learner, a purpose and an index, so that there is
 * no generator state to store or lose.
 */
public final class SeededRandom {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final long base;

  public SeededRandom(long seed, String learner, String purpose) {
    this.base = mix(mix(seed + GOLDEN_RATIO) ^ hash(learner)) + hash(purpose);
  }

  /** Uniform on (0, 1). */
  public double uniform(long index) {
    return ((mix(base + index * GOLDEN_RATIO) >>> 12) + 0.5) * 0x1p-52;
  }

  /** A 64-bit hash that is the same on every JVM. It is stored, so it must never change. */
  public static long hash(CharSequence text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash + GOLDEN_RATIO + text.charAt(i));
    }
    return hash;
  }

  /** SplitMix64's finaliser. */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
