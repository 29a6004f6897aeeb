package dev.pobga.streams.internal.query;

import dev.pobga.core.internal.state.Transfer;
import dev.pobga.streams.internal.state.History;
import dev.pobga.streams.internal.state.InputRecord;
import org.jspecify.annotations.Nullable;

/**
 * What the HTTP API asks a key's owner. It goes through Kafka, and the answer is written in the
 * owner's transaction, so instances need no route to each other and see only what is committed.
 *
 * @param subject what is wanted beside the fact that the key has a spec
 * @param span which blocks, if the subject is the history
 * @param time when it was asked
 * @param about the period's time or the outlook's JSON, for the subjects that have one
 */
public record Question(Subject subject, History.Span span, long time, String about) {
  /** The header that pairs an answer with its question. */
  static final String ID_HEADER = "pobga.question";

  /** What can be asked for. */
  public enum Subject {
    SPEC,
    DECISION,
    HISTORY,
    /** Recent and coming rounds, as many as the span's limit. */
    ROUNDS,
    /** The decision that has been fixed for a period. */
    PERIOD,
    /** The decision that would follow from an outlook. */
    PLAN;

    public boolean namesRound() {
      return this == PERIOD || this == PLAN;
    }
  }

  public Question(Subject subject, History.Span span, long time) {
    this(subject, span, time, "");
  }

  public byte[] toBytes() {
    return Transfer.save(this::transfer);
  }

  public static Question fromBytes(byte @Nullable [] bytes) {
    return InputRecord.readOwn(
        bytes, new Question(Subject.SPEC, History.Span.last(1), 0)::transfer);
  }

  private Question transfer(Transfer io) {
    Subject asked = Subject.valueOf(io.text(subject.name()));
    return new Question(
        asked,
        new History.Span(
            io.count(span.limit()),
            io.whole(span.after()),
            io.whole(span.before()),
            io.whole(span.until())),
        io.whole(time),
        asked.namesRound() ? io.text(about) : "");
  }
}
