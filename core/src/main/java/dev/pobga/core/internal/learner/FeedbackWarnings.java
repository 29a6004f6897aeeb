package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Reports;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Watches for events that are each valid, but together are not what the spec says they are. It
 * changes no plan, and has a page of its own, which most learners never write.
 */
final class FeedbackWarnings {
  /** The rounds that are looked back over. A double holds a bit for each exactly. */
  private static final int ROUNDS = 52;

  /**
   * An item's spend often has no outcome at this many rounds, if they are this share of its own.
   */
  private static final int LEAST_BLANKS = 5;

  private static final double BLANK_SHARE = 0.2;

  private final Spec spec;
  private final ItemPages pages;
  private final SingleSales singleSales;

  // For each item, a bit for each recent round in which it had spend, or an outcome. The lowest bit
  // is for the latest round. They are empty until an event has given what was spent.
  private double[] spends = {};
  private double[] outcomes = {};
  private long latest;

  private final boolean watchesBlanks;
  private final boolean isIdle;
  private boolean unsaved;

  FeedbackWarnings(Spec spec, Pages all) {
    this.spec = spec;
    pages = new ItemPages(all, Pages.Kind.FEEDBACK_WARNINGS, spec.items());
    singleSales = new SingleSales(spec);
    Reports reports = spec.reports();
    watchesBlanks =
        spec.feedback() == FeedbackKind.REWARDS && (reports == null || !reports.blankIsZero());
    isIdle = !watchesBlanks && !singleSales.applies();
    if (!isIdle) {
      pages.read(0, this::transfer);
    }
  }

  /** Whether the spec leaves nothing to watch for. */
  boolean isIdle() {
    return isIdle;
  }

  /** Gives a resolved event to the blocks, and notes it if they take it. */
  BlockPolicy.Taken add(Event event, Sample sample, BlockPolicy blocks, long now) {
    if (isIdle) {
      return blocks.add(sample, now);
    }
    // Counted blocks take every sample and may overwrite it. A calendar may refuse it, and does
    // not.
    if (spec.algorithm().every() == null) {
      note(event, sample);
      return blocks.add(sample, now);
    }
    BlockPolicy.Taken taken = blocks.add(sample, now);
    note(event, sample);
    return taken;
  }

  private void note(Event event, Sample sample) {
    if (singleSales.applies()) {
      unsaved |=
          sample.isBorrowed()
              ? singleSales.add(sample.items(), sample.entries(), sample.count())
              : singleSales.add(Items.EVERY_POSITION, sample.values(), spec.items().size());
    }
    if (watchesBlanks && (event.spent() != null || spends.length > 0)) {
      addOutcomes(event.spent(), sample);
    }
  }

  /**
   * Under a calendar a round's spend and outcome may come in different events, and in any order.
   */
  private void addOutcomes(@Nullable Amounts spent, Sample sample) {
    Calendar every = spec.algorithm().every();
    long round = every == null ? sample.round : every.index(sample.time);
    if (spends.length == 0) {
      spends = new double[spec.items().size()];
      outcomes = spends.clone();
      latest = round;
    }
    if (round > latest) {
      int shift = (int) Math.min(ROUNDS, round - latest);
      for (double[] bits : List.of(spends, outcomes)) {
        Arrays.setAll(bits, i -> (double) (((long) bits[i] << shift) & ((1L << ROUNDS) - 1)));
      }
      latest = round;
    }
    long bit = latest - round < ROUNDS ? 1L << (latest - round) : 0;
    String[] names = spent == null ? new String[0] : spent.names();
    Set<String> named = names == null ? null : new HashSet<>(Arrays.asList(names));
    double[] values = sample.values();
    for (int i = 0; i < spends.length; i++) {
      boolean hasSpend =
          sample.spent[i] > 0 && (named == null || named.contains(spec.items().name(i)));
      spends[i] = (double) ((long) spends[i] | (hasSpend ? bit : 0));
      outcomes[i] = (double) ((long) outcomes[i] | (Double.isNaN(values[i]) ? 0 : bit));
    }
    unsaved = true;
  }

  List<String> warnings() {
    if (singleSales.isSeen()) {
      return List.of(SingleSales.WARNING);
    }
    // The outcomes of rounds since the last that has any may still be on their way.
    long any = Arrays.stream(outcomes).mapToLong(bits -> (long) bits).reduce(0, (a, b) -> a | b);
    long past = -Long.lowestOneBit(any);
    return IntStream.range(0, watchesBlanks ? spends.length : 0)
        .filter(i -> isOftenBlank((long) spends[i] & past, (long) outcomes[i]))
        .limit(1)
        .mapToObj(
            i ->
                "%s often has spend and no outcome, and such rounds teach nothing; if they earned nothing, set 'reports.blank: zero'"
                    .formatted(Text.quote(spec.items().name(i))))
        .toList();
  }

  private static boolean isOftenBlank(long spends, long outcomes) {
    return Long.bitCount(spends & ~outcomes)
        >= Math.max(LEAST_BLANKS, BLANK_SHARE * Long.bitCount(spends));
  }

  void save() {
    if (unsaved) {
      pages.write(0, this::transfer);
      unsaved = false;
    }
  }

  private void transfer(Transfer outer) {
    singleSales.transfer(outer);
    Calendar every = spec.algorithm().every();
    outer.section(
        every == null ? "" : every.name(),
        io -> {
          if (io.continues(spends.length > 0)) {
            spends = Arrays.copyOf(spends, spec.items().size());
            outcomes = Arrays.copyOf(outcomes, spends.length);
            io.byItem(spends);
            io.byItem(outcomes);
            latest = io.whole(latest);
          }
        });
  }
}
