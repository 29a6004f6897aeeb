package dev.pobga.logs.internal.playback;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Range;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.outlook.LocatedOutlook;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.read.NoNegatives;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.spec.internal.SpecFile;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A spec with its log. With a {@code reward} the log holds observations, and this plays the world,
 * showing the learner only what its {@code feedback} allows. Without one the log holds the
 * feedback.
 */
public final class Playback implements Learners {
  private final SpecFile file;
  private final SpecFile asRead;
  private final Spec spec;
  private final Log log;
  private final String logName;
  private final RoundAssigner assigner;
  private final boolean hasSpent;
  private final long skipped;
  private final Consumer<String> warn;
  private boolean recorded;
  private List<LocatedOutlook> outlooks = List.of();
  private @Nullable RoundSchedule schedule;
  private @Nullable Roster roster;
  private final boolean gainsItems;
  private Supplier<NavigableSet<Long>> timesOfAll = TreeSet::new;
  private @Nullable PoolHistory pool;
  private long lastBlock = Long.MAX_VALUE;

  Playback(
      SpecFile given,
      SpecFile asRead,
      Log log,
      String logName,
      long skipped,
      Consumer<String> warnings) {
    this.log = NoNegatives.of(log, given);
    this.logName = logName;
    this.skipped = skipped;
    warn = warnings;
    UnaryOperator<SpecFile> timing = Calendars.of(given, asRead, log, warnings);
    file =
        timing
            .apply(given)
            .withItems(log.items())
            .with("log.censored", asRead.text("log.censored"));
    hasSpent = asRead.has("log.spent");
    this.asRead = timing.apply(asRead);
    spec = this.asRead.withItems(log.items()).resolve(warnings);
    gainsItems = given.has("source") && given.items() == null && asRead.has("log.item");
    this.log.warnings().forEach(warnings);
    checkRanges();
    assigner = new RoundAssigner(spec, this.log, logName);
  }

  private Playback(Playback whole, List<String> items, @Nullable Siblings siblings) {
    file = whole.file.with("items", items).withSiblings(siblings);
    asRead = whole.asRead;
    spec = asRead.with("items", items).withSiblings(siblings).resolve();
    log = whole.log;
    logName = whole.logName;
    assigner = whole.assigner;
    hasSpent = whole.hasSpent;
    skipped = whole.skipped;
    warn = whole.warn;
    recorded = whole.recorded;
    gainsItems = whole.gainsItems;
    outlooks = whole.outlooks;
    roster = whole.roster();
    pool = whole.pool;
  }

  /**
   * The playback of a learner that comes to have these items in a round. If they are not all the
   * log's, it serves only to make events from rounds that have been cut to them.
   */
  Playback withOnly(List<String> items, long round) {
    Siblings siblings = pool == null ? null : pool.before(round);
    return siblings == null && items.equals(items()) ? this : new Playback(this, items, siblings);
  }

  /** The playback of a learner that starts from what its siblings had learnt by its first round. */
  Playback pooledIn(PoolHistory history) {
    pool = history;
    return withOnly(items(), schedule().firstRound());
  }

  /** Reads a log file or folder, or standard input if its name is {@code -}. */
  public static Playback open(SpecFile spec, String logName, Consumer<String> warnings) {
    return open(spec, () -> LogSource.of(spec, logName, warnings), warnings);
  }

  public static Playback open(
      SpecFile spec, Supplier<LogSource> source, Consumer<String> warnings) {
    // A mistake in the spec should not wait for a long log to be read.
    if (spec.items() != null) {
      Calendar dropped = spec.droppedCalendar();
      boolean needsIt = spec.has("pace") || spec.has("reports.matures");
      (dropped != null && needsIt ? spec.withCalendar(dropped) : spec).resolve();
    }
    if (spec.pools()) {
      warnings.accept(
          "forecast.pool does nothing here, as only the learners of a template have siblings.");
    }
    try (LogSource input = source.get()) {
      SpecFile asRead = input.spec();
      Log log = Logs.open(input.table(), asRead.log(), asRead.items());
      try {
        return new Playback(spec, asRead, log, input.name(), input.skipped(), warnings);
      } catch (RuntimeException e) {
        log.close();
        throw e;
      }
    }
  }

  /** Plays a log that is already open. */
  public static Playback of(SpecFile spec, Log log) {
    return of(spec, log, "the log", warning -> {});
  }

  /** Plays a log that is already open; messages call it by the given name. */
  public static Playback of(SpecFile spec, Log log, String logName, Consumer<String> warnings) {
    return new Playback(spec, spec, log, logName, 0, warnings);
  }

  /**
   * A spec as replay runs it: every agent runs here, and no clock closes a block unless the spec
   * {@link SpecFile#keepsCalendar}, when it may also take a calendar from its log.
   */
  public static SpecFile offline(SpecFile given) {
    // A log of demand or sales that does not say what was placed leaves only the plans to count.
    boolean lacksSpend = given.has("pace") && given.has("reward") && !given.has("log.spent");
    SpecFile spec = lacksSpend ? given.with("pace.counts", "plans") : given;

    return spec.byPeriod()
        .findingCalendar()
        .with("algorithm.max_wait", null)
        .with("network.remote", null);
  }

  private void checkRanges() {
    Model model = spec.model();
    Range observed = model == null ? Range.ANY : model.observed();
    boolean known = observed != Range.CHANCE && log.isNeverNegative();
    if ((observed != Range.ANY || hasSpent) && !known) {
      log.forEach(
          round -> {
            check(round, "value", model == null ? null : round.values(), observed);
            checkSpend(round);
          });
    }
  }

  private void checkSpend(Round round) {
    check(round, "spend", round.spent(), Range.FROM_ZERO);
    check(round, "budget", round.planned(), Range.FROM_ZERO);
  }

  private void check(Round round, String what, double @Nullable [] amounts, Range range) {
    for (int i = 0; amounts != null && i < amounts.length; i++) {
      if (!range.holds(amounts[i]) && !Double.isNaN(amounts[i])) {
        throw new InvalidInputException(
            "%s:%d: the %s for %s comes to %s, and must be %s. Correct it, or set 'log.negatives: zero' if it is a return."
                .formatted(
                    round.fileIn(logName),
                    round.line(),
                    what,
                    Text.quote(spec.items().name(i)),
                    Text.number(amounts[i]),
                    range.words()));
      }
    }
  }

  /** Leaves out the rounds that a sync network would hold for ever, once one agent has run out. */
  public Playback endingInStep(Consumer<String> warnings) {
    if (spec.network() != null && spec.network().sync()) {
      long size = spec.algorithm().block();
      long[] rounds =
          IntStream.range(0, spec.keys().size()).mapToLong(assigner::rounds).sorted().toArray();
      lastBlock = rounds[0] / size + 1;
      if (rounds[rounds.length - 1] > lastBlock * size) {
        warnings.accept(
            "an agent runs out of rounds in block %d, and in sync mode the others would wait for it. Later rounds are not played."
                .formatted(lastBlock));
      }
    }
    return this;
  }

  /** The spec, with the log's items if it listed none. */
  public SpecFile file() {
    return file;
  }

  /** Passes on what playing the log has shown, to whoever was told of its other warnings. */
  public void warn(String warning) {
    warn.accept(warning);
  }

  public Spec spec() {
    return spec;
  }

  /** How many rows or events were left out. */
  public long skippedRows() {
    return skipped + log.skippedRows();
  }

  public Log log() {
    return log;
  }

  /** The most rounds that any agent plays. */
  public long mostRounds() {
    long most =
        IntStream.range(0, spec.keys().size()).mapToLong(assigner::rounds).max().orElseThrow();
    return lastBlock == Long.MAX_VALUE
        ? most
        : Math.min(most, lastBlock * spec.algorithm().block());
  }

  /** Hands over the rounds, block by block. */
  public void forEachRound(Consumer<AgentRound> action) {
    assigner.forEachRound(
        next -> {
          if (next.block() <= lastBlock) {
            action.accept(next);
          }
        });
  }

  /** Whether the rounds must be played by their {@link #schedule}. */
  public boolean isScheduled() {
    return file.keepsCalendar();
  }

  /** A lone learner's rounds with their outlooks and times. */
  public RoundSchedule schedule() {
    if (schedule == null) {
      schedule = new RoundSchedule(spec, log, logName, outlooks, roster());
    }
    return schedule;
  }

  /** When items join and leave, which they do only where the spec has a source. */
  public Roster roster() {
    if (roster == null) {
      roster = new Roster(file, spec, log, gainsItems, timesOfAll);
    }
    return roster;
  }

  /** Says when a template's learners have their rounds, by which this one's silence is judged. */
  Playback among(Supplier<NavigableSet<Long>> times) {
    timesOfAll = times;
    return this;
  }

  @Override
  public void giveOutlooks(OutlookFile given) {
    withOutlooks(given.forLearner(null, spec.items()));
  }

  /** Takes this learner's own part of what {@link #giveOutlooks} gives. */
  public Playback withOutlooks(List<LocatedOutlook> given) {
    outlooks = given;
    schedule = null;
    return this;
  }

  /** The outlooks that were given beside the log. */
  public List<LocatedOutlook> outlooks() {
    return outlooks;
  }

  @Override
  public long amounts() {
    return log.rounds() * log.items().size();
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public List<String> items() {
    return log.items();
  }

  @Override
  public Playback play(int learner, Consumer<String> warnings) {
    return this;
  }

  @Override
  public <T> void forEach(Task<T> task, Consumer<T> results, Consumer<String> warnings) {
    results.accept(task.run(0, warnings, () -> {}));
  }

  /**
   * Gives a log of sales and stock as it happened, rather than playing the learner's plans on it.
   */
  public Playback asRecorded() {
    recorded = file.logIsCensored() && hasSpent && spec.censored();
    return this;
  }

  /**
   * Whether the log holds spend and outcomes, so that plans can be scored only on fitted curves.
   */
  public boolean isModelBased() {
    return spec.model() == null && hasSpent;
  }

  /** Whether feedback depends on the decision, so that each block must wait for its own. */
  public boolean isClosedLoop() {
    return spec.model() != null && !recorded && (!spec.feedback().usesModel() || spec.censored());
  }

  /** What the learner is told of a round. The plan in force is needed only in a closed loop. */
  public Event feedback(Round round, @Nullable PlanInForce inForce) {
    double[] spent = round.spent();
    if (isClosedLoop()) {
      double[] plan = requireNonNull(inForce).plan();
      Event answer =
          LoggedFeedback.simulated(
              SimulatedFeedback.to(spec, inForce, round.values()), round, spec);
      // Logged sales that met the logged stock say nothing of demand beyond it.
      return spent != null && spec.censored() && file.logIsCensored()
          ? answer.withSpent(
              Amounts.inOrder(
                  IntStream.range(0, plan.length)
                      .mapToDouble(i -> Math.min(plan[i], spent[i]))
                      .toArray()))
          : answer;
    }
    Event event =
        spec.feedback().isOneNumber()
            ? Event.ofTotal(round.values()[0])
            : Event.of(Amounts.reported(spec.items(), round.values()));
    event = spent == null ? event : event.withSpent(Amounts.inOrder(spent));
    if (round.reporting() != null) {
      checkSpend(round); // Only the final figures have been checked.
    }
    event = LoggedFeedback.recorded(event, round, spec);
    return round.time() == null || spec.algorithm().every() == null
        ? event
        : event.withTime(round.time());
  }

  /**
   * What the learner is told of a scheduled round. It goes by its time and names no block, as with
   * a lead the latest decision is for a later round.
   */
  public Event scheduledFeedback(Round round, @Nullable PlanInForce inForce) {
    Event event = feedback(round, inForce);
    return inPeriod(
        round,
        new Event(
            event.values(),
            event.total(),
            event.spent(),
            null,
            null,
            null,
            null,
            event.planned(),
            event.reported()));
  }

  private Event inPeriod(Round round, Event event) {
    Calendar calendar = spec.algorithm().every();
    return calendar == null
        ? event
        : event.withTime(calendar.periodOf(requireNonNull(round.time())));
  }

  /**
   * What a learner that made none of the log's plans is told of a round. A censored learner takes
   * an item to have sold out only if its sales reach what the log says that it had.
   */
  public Event history(Round round, @Nullable PlanInForce inForce) {
    if (!spec.censored()) {
      return scheduledFeedback(round, inForce);
    }
    double[] sales = round.values();
    double[] stock = round.spent();
    if (stock == null || !file.logIsCensored()) {
      stock = Arrays.stream(sales).map(sold -> sold > 0 ? 2 * sold : spec.set().total()).toArray();
    }
    return inPeriod(
        round,
        LoggedFeedback.recorded(Event.of(sales).withSpent(Amounts.inOrder(stock)), round, spec));
  }

  /**
   * What a live learner is told of a round. Sales with no stock beside them are left for it to pair
   * with the plan that was really in force.
   */
  public Event liveFeedback(Round round) {
    return lacksStock()
        ? inPeriod(round, LoggedFeedback.recorded(Event.of(round.values()), round, spec))
        : history(round, null);
  }

  /** Whether the log holds sales, and does not say which of them sold out. */
  public boolean lacksStock() {
    return spec.censored() && file.logIsCensored() && !hasSpent;
  }

  @Override
  public void close() {
    log.close();
  }
}
