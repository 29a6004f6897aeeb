package dev.pobga.replay.internal;

import dev.pobga.logs.internal.playback.Playback;
import java.util.stream.LongStream;

/**
 * A log cut into runs of equal length, of which the last may be short. In a network they count each
 * agent's own rounds, so they do not depend on the order in which agents are served.
 *
 * @param rounds the most rounds that any agent plays
 * @param width the rounds in a bucket
 */
public record Buckets(long rounds, long width) {
  /** At most so many buckets over the rounds that will be played. */
  public static Buckets of(Playback playback, int most) {
    if (playback.spec().network() == null) {
      return of(playback.log().rounds(), most);
    }
    long[] rounds = new long[playback.spec().keys().size()];
    playback.deal(turn -> rounds[turn.agent()]++);
    return of(LongStream.of(rounds).max().orElseThrow(), most);
  }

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
