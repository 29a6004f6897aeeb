package dev.pobga.logs.internal.playback;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.pace.Term;
import dev.pobga.core.internal.set.RoundLimits;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.outlook.LocatedOutlook;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Round;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a lone learner meets a log's outlooks, rounds and times. A round's outlook
 * comes just before its plan is made, which is {@code lead} rounds before it starts. Under a
 * calendar the clock passes through every period, and starts early enough for the first round's
 * plan to have its outlook too.
 */
public final class RoundSchedule {
  /** The learner plans each period that has no row, so a mistyped year could take hours. */
  public static final long MAX_GAP_PERIODS = 20_000;

  /** Is told what happens, in order. */
  public interface Listener {
    /**
     * Takes an outlook.
     *
     * @throws InvalidInputException if the learner rejects it
     */
    default void outlook(Outlook outlook) {}

    /** The same, with the round that it is for, which for a standing one is the first. */
    default void outlook(long round, Outlook outlook) {
      outlook(outlook);
    }

    /** Is told which round is now being played, whether or not it has a row. */
    default void reached(long round) {}

    /** Takes the round that is now being played, and with it the first of its reports. */
    void round(ScheduledRound round);

    /** Takes a later report of that round or an earlier one. */
    default void report(Round report) {}

    /** Is told that the clock has reached the time at which the period in progress closes. */
    default void advanceTo(long time) {}
  }

  private final Spec spec;
  private final @Nullable Calendar calendar;
  private final Log log;
  private final String logName;
  private final List<LocatedOutlook> given;

  private final Roster roster;

  /** The rounds before this one are left out. */
  private final long begin;

  /** The first round that is left out after those. */
  private final long end;

  private long rounds;
  private long first = Long.MAX_VALUE;
  private long last;

  RoundSchedule(Spec spec, Log log, String logName, List<LocatedOutlook> given, Roster roster) {
    this(spec, log, logName, given, roster, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private RoundSchedule(
      Spec spec,
      Log log,
      String logName,
      List<LocatedOutlook> given,
      Roster roster,
      long begin,
      long end) {
    this.roster = roster;
    this.begin = begin;
    this.end = end;
    this.spec = spec;
    this.log = log;
    this.logName = logName;
    this.given = given;
    calendar = spec.algorithm().every();
    forEachRound(
        (round, number) -> {
          if (first != Long.MAX_VALUE && number - last > MAX_GAP_PERIODS) {
            throw LogErrors.at(
                round.fileIn(logName),
                round.line(),
                String.format(
                    Locale.ROOT,
                    "this row is for %s, and the round before it for %s, but at most %,d periods"
                        + " may lie between two rounds. Correct the dates.",
                    label(number),
                    label(last),
                    MAX_GAP_PERIODS));
          }
          first = Math.min(first, number);
          last = number;
          rounds++;
        });
  }

  /** Hands over the log's rounds with their numbers. A round may be reused for the next. */
  public void forEachRound(ObjLongConsumer<Round> action) {
    log.forEach(numbering(action));
  }

  /** The same, with each round's {@link Round#reports}. */
  public void forEachWithReports(ObjLongConsumer<Round> action) {
    log.forEachWithReports(numbering(action));
  }

  private Consumer<Round> numbering(ObjLongConsumer<Round> action) {
    long[] position = {0};
    return round -> {
      Long time = round.time();
      if (calendar != null && time == null) {
        throw LogErrors.at(
            round.fileIn(logName),
            round.line(),
            "the row has no time, so it belongs to no period. Name the column in log.time.");
      }
      long number = calendar == null ? ++position[0] : calendar.index(requireNonNull(time));
      if (number >= begin && number < end) {
        action.accept(round, number);
      }
    };
  }

  /** The schedule of the rounds before this one. */
  public RoundSchedule before(long round) {
    return new RoundSchedule(spec, log, logName, given, roster, begin, round);
  }

  /** The schedule of the rounds since the learner last started afresh, if it has any of them. */
  public RoundSchedule sinceLastStart() {
    return roster.start() <= first || roster.start() > last
        ? this
        : new RoundSchedule(spec, log, logName, given, roster, roster.start(), end);
  }

  /** How many rounds it has. */
  public long rounds() {
    return rounds;
  }

  private String label(long round) {
    return roster.label(round);
  }

  /** The time at which the learner is to be created. */
  public long start() {
    return calendar == null ? 0 : calendar.startOf(first - spec.lead() - 1);
  }

  /** The number of the log's first round. */
  public long firstRound() {
    return first;
  }

  /** The number of the log's last round. */
  public long lastRound() {
    return last;
  }

  /**
   * Plays the log until its last round has closed. An item that the {@link Roster} lacks in a round
   * has a cap of 0 there.
   *
   * @return the spec under the limits of the round that the learner's last plan is for
   * @throws InvalidInputException if an outlook cannot be met
   */
  public Spec play(Listener listener) {
    Pass pass = new Pass(listener, first, first, last + 1 + Limits.MAX_ROUNDS_AHEAD);
    pass.closesAbsent = true;
    pass.play(Long.MAX_VALUE);
    return pass.limited;
  }

  /**
   * The same with all that is known by the end: every report comes before the last round closes,
   * and then come the outlooks of all the later rounds that a learner can hold.
   */
  public void playWithLaterOutlooks(Listener listener) {
    Pass pass = new Pass(listener, first, first, last + 1 + Limits.MAX_ROUNDS_AHEAD);
    pass.play(last);
    pass.outlooks.roundsAfter(pass.planned).forEach(round -> pass.give(round, null));
  }

  /**
   * Hands over the outlooks alone, each checked: a standing one, and then those of a range of
   * rounds.
   *
   * @param present the round that a learner is playing
   * @return false if a given outlook reaches beyond the range
   */
  public boolean forEachOutlook(long from, long present, long to, Consumer<Outlook> action) {
    Listener listener =
        new Listener() {
          @Override
          public void outlook(Outlook outlook) {
            action.accept(outlook);
          }

          @Override
          public void round(ScheduledRound round) {}
        };
    Pass pass = new Pass(listener, from, present, to);
    pass.giveStanding();
    Set<Long> withoutRow = new TreeSet<>(pass.outlooks.roundsAfter(from - 1));
    forEachRound(
        (round, number) -> {
          if (number >= from && number <= to) {
            withoutRow.remove(number);
            pass.give(number, round);
          }
        });
    withoutRow.forEach(round -> pass.give(round, null));
    return !pass.outlooks.isCut() && last <= to;
  }

  /** One reading of the log, which runs ahead of the round that is played by the lead. */
  private final class Pass {
    private final Listener listener;
    private final RoundOutlooks outlooks;
    private final Deque<ScheduledRound> waiting = new ArrayDeque<>();
    private final ReportQueue reports = new ReportQueue(spec);
    private RoundLimits limits = RoundLimits.ofTotal(Double.NaN, spec.items().size());
    private Spec limited = spec;

    /** The last round whose outlook has been given. */
    private long planned = first - 1;

    private long givenEarly = Long.MIN_VALUE;
    private boolean closesAbsent;

    Pass(Listener listener, long from, long present, long to) {
      outlooks = new RoundOutlooks(spec, given, from, present, to);
      this.listener = listener;
    }

    void giveStanding() {
      LocatedOutlook standing = outlooks.standing();
      if (standing != null) {
        try {
          Spec unused = spec.limitedTo(outlooks.limits(null));
          listener.outlook(first, standing.outlook());
        } catch (InvalidInputException e) {
          throw standing.located(e);
        }
      }
    }

    /** Plays the rounds, and brings forward to this period the reports that are due after it. */
    void play(long lastDue) {
      giveStanding();
      forEachWithReports(
          (round, number) -> {
            while (planned + 1 < number) {
              step(null);
            }
            reports.addLater(round, number, lastDue);
            step(round.copy());
          });
      while (planned < last + spec.lead() + 1) {
        step(null);
      }
    }

    /** Gives the next outlook, and ends the round whose close makes the plan for it. */
    private void step(@Nullable Round next) {
      giveRestOfTerm();
      give(++planned, next);
      if (next != null) {
        waiting.add(evenlyPaced(new ScheduledRound(planned, next, limits, limited)));
      }
      long present = planned - spec.lead() - 1;
      listener.reached(present);
      if (!waiting.isEmpty() && waiting.element().number() == present) {
        listener.round(waiting.remove());
      }
      reports.release(present, due -> listener.report(due.report()));
      if (calendar != null) {
        listener.advanceTo(calendar.startOf(present + 1) + calendar.graceMs());
      }
    }

    /**
     * Pacing saves for the busy rounds to come, so it gets the outlooks that were given beside the
     * log early.
     */
    private void giveRestOfTerm() {
      if (spec.pace() != null) {
        long until =
            Math.min(
                Term.of(spec, planned + 1).end(), planned - spec.lead() + Limits.MAX_ROUNDS_AHEAD);
        for (givenEarly = Math.max(givenEarly, planned + 1); givenEarly + 1 < until; ) {
          give(++givenEarly, null);
        }
      }
    }

    /**
     * Rivals and baselines do not pace, so each round gives them an even part of its term's budget.
     */
    private ScheduledRound evenlyPaced(ScheduledRound round) {
      if (spec.pace() == null || spec.model() == null) {
        return round;
      }
      Term term = Term.of(spec, round.number());
      double part = term.total() / (double) (term.end() - Math.max(first, term.first()));
      RoundLimits paced = round.limits().withTotal(Math.min(part, round.spec().set().total()));
      try {
        return new ScheduledRound(round.number(), round.round(), paced, spec.limitedTo(paced));
      } catch (InvalidInputException floorsNeedMore) {
        return round;
      }
    }

    private void give(long number, @Nullable Round round) {
      Outlook logged = round == null ? null : round.outlook();
      Outlook outlook = outlooks.of(number, logged, closesAbsent ? roster.closedIn(number) : null);
      RoundLimits wanted = outlooks.limits(outlook);
      String problem = "cannot be met";
      try {
        if (!wanted.isSameAs(limits)) {
          limited = spec.limitedTo(wanted);
          limits = wanted;
        }
        problem = "cannot be used";
        if (outlook != null) {
          listener.outlook(number, outlook);
        }
      } catch (InvalidInputException e) {
        String message =
            "the outlook for %s %s: %s".formatted(label(number), problem, e.getMessage());
        LocatedOutlook source = outlooks.sourceOf(number);
        if (round == null || logged == null) {
          InvalidInputException error = new InvalidInputException(message, e);
          throw source == null ? error : source.located(error);
        }
        String with =
            source == null
                ? ""
                : "with %s, line %d, ".formatted(Text.printable(source.file()), source.firstLine());
        throw LogErrors.at(round.fileIn(logName), round.line(), with + message);
      }
    }
  }
}
