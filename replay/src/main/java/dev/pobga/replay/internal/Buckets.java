package dev.pobga.replay.internal;

/**
 * A log cut into runs of equal length, of which the last may be short. In a network they count each
 * agent's own rounds, so they do not depend on the order in which agents are served.
 *
 * @param rounds the most rounds that any agent plays
 * @param width the rounds in a bucket
 */
public record Buckets(long rounds, long width) {
  /** At most so many buckets over the rounds. */
  public static Buckets of(long rounds, int most) {
    return new Buckets(rounds, Math.max(1, (rounds + most - 1) / most));
  }

  public int count() {
    return (int) ((rounds + width - 1) / width);
  }

  /** The bucket of a round, both from 0. */
  public int holding(long round) {
    return (int) (round / width);
  }

  /** How many rounds have been played at the end of a bucket. */
  public long end(int bucket) {
    return Math.min(rounds, (bucket + 1) * width);
  }

  public long size(int bucket) {
    return end(bucket) - bucket * width;
  }
}
