package dev.pobga.logs.internal.playback;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.Round;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** Holds reports until the period in which a learner that cannot look ahead is to have them. */
public final class ReportQueue {
  /**
   * A report that is waiting.
   *
   * @param due the period before whose close it is given
   */
  public record Waiting(long due, long order, Round report) {}

  private final Spec spec;
  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Waiting::due).thenComparingLong(Waiting::order));
  private long added;

  public ReportQueue(Spec spec) {
    this.spec = spec;
  }

  /**
   * Takes a round's reports after its first. What is reported in a period is known when that
   * period's plan is made, at the close of the one before. A report that would come too late for
   * the learner is brought forward.
   *
   * @param last the latest period that any may be due in
   */
  public void addLater(Round round, long number, long last) {
    List<Round> reports = round.reports();
    for (Round report : reports.subList(1, reports.size())) {
      long known =
          requireNonNull(spec.algorithm().every()).index(requireNonNull(report.reported())) - 1;
      long kept = number + spec.algorithm().lateBlocks() - 1;
      long due = Math.max(number, Math.min(known, Math.min(kept, last)));
      waiting.add(new Waiting(due, added++, report));
    }
  }

  /** Hands over the reports that are due in this period or earlier, in order. */
  public void release(long period, Consumer<Waiting> action) {
    while (!waiting.isEmpty() && waiting.element().due() <= period) {
      action.accept(waiting.remove());
    }
  }
}
