package dev.pobga.core.internal.gain;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.ItemPages;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The running score of a learner with observations, which can score any plan. The rivals' plans for
 * a round are fixed when the learner's is, so they know what it knew and wait for the same lead.
 *
 * <p>A period keeps its plans and its score in a page for as long as it can be reported again.
 * Without a calendar each event is added to the total once.
 */
public final class ObservedScore {
  private static final long INDEX = Long.MIN_VALUE;

  /** Without a calendar or a forecast, the re-solver solves for each block up to this round. */
  private static final int EAGER_ROUNDS = 1000;

  /** After that it solves once in so many blocks, which is a quarter of its window. */
  private static final int BLOCKS_A_SOLVE = 7;

  /** After this many rounds it stops, since a stream of events is learnt from far more cheaply. */
  private static final int MAX_SOLVED_ROUNDS = 10_000;

  private static final String STOPPED =
      "The re-solver is left out after 10,000 events, because it would cost more than the learner.";

  /** A round whose plans have been fixed. */
  private final class Round {
    final RivalPlans rivals = new RivalPlans();

    /** Whether its plan was published, which it is not while a learner catches up. */
    boolean counts = true;

    /** How many events it had when it was last scored. */
    long events;

    Tally tally = new Tally();

    void transfer(Transfer io) {
      counts = io.flag(counts);
      events = io.whole(events);
      tally.transfer(io);
      rivals.transfer(io, spec.items().size());
    }
  }

  private final Spec spec;
  private final ItemPages pages;
  private final FixedPlans fixed;
  private final Resolver resolver;
  private final @Nullable String neverSolves;
  private final boolean keepsRounds;

  private Tally total = new Tally();

  /** The part of the total whose rounds have no page any more. */
  private Tally settled = new Tally();

  private final NavigableSet<Long> rounds = new TreeSet<>();

  /** The re-solver's latest plan. */
  private double @Nullable [] solved;

  /** Whether the learner began with no more knowledge than the re-solver. */
  private boolean beganLevel;

  /** The hash of the latest plan's limits, or 0 for the spec's, and the first block with them. */
  private long limits;

  private long limitsFrom;
  private boolean indexChanged;
  private boolean totalChanged;
  private @Nullable EntryScorer entries;

  public ObservedScore(Spec spec, Pages pages) {
    this.spec = spec;
    this.pages = new ItemPages(pages, Pages.Kind.OBSERVED_SCORE, spec.items());
    fixed = new FixedPlans(spec);
    resolver = new Resolver(spec, pages);
    neverSolves = Resolver.whyLeftOut(spec);
    keepsRounds = spec.algorithm().every() != null || spec.lead() > 0;
    this.pages.read(INDEX, this::transfer);
  }

  /**
   * Notes that the learner starts from nothing. Otherwise it knows rounds that the re-solver does
   * not, and no gain over the re-solver is counted until that has a full window.
   */
  public void beginLevel() {
    beganLevel = true;
    indexChanged = true;
  }

  /** Drops what a revision has made meaningless, and keeps the total. */
  public void revisedFrom(Spec before, long block) {
    limitsFrom = before.set().hash() == spec.set().hash() ? limitsFrom : block;
    boolean sameRounds = before.kindOfRounds().equals(spec.kindOfRounds());
    if (!sameRounds) {
      settleBefore(Long.MAX_VALUE);
      settled = total.copy();
    }
    if (!sameRounds || leftOut() != null) {
      resolver.keepLast(0);
      beganLevel = false;
    }
    solved = null;
    indexChanged = true;
  }

  /**
   * Fixes the rivals' plans for a round that the learner has just planned.
   *
   * @param proposed what the decision proposes, if anything
   */
  public void planned(long round, long block, Spec limited, double[] proposed) {
    long hash = keepsRounds || limited.set().equals(spec.set()) ? 0 : limited.set().hash();
    if (hash != limits) {
      limits = hash;
      limitsFrom = block;
      solved = null;
      indexChanged = true;
    }
    if (leftOut() == null && (solved == null || isDue(round, block))) {
      solved = resolver.plan(limited);
      indexChanged = true;
    }
    if (keepsRounds) {
      write(round, fresh(limited, proposed));
    }
  }

  /** Why there is no re-solver, or null if there is one. */
  private @Nullable String leftOut() {
    boolean hasStopped =
        !keepsRounds && spec.forecast() == null && total.rounds >= MAX_SOLVED_ROUNDS;
    return neverSolves == null && hasStopped ? STOPPED : neverSolves;
  }

  private boolean isDue(long round, long block) {
    return keepsRounds
        || spec.forecast() != null
        || round <= EAGER_ROUNDS
        || block % BLOCKS_A_SOLVE == 0;
  }

  private Round fresh(Spec limited, double[] proposed) {
    Round round = new Round();
    round.rivals.plans[Tally.START] = fixed.start(limited);
    round.rivals.plans[Tally.EVEN] = fixed.even(limited);
    if (leftOut() == null && (beganLevel || resolver.isFull())) {
      round.rivals.plans[Tally.RESOLVER] =
          solved == null && beganLevel ? fixed.start(limited) : solved;
    }
    round.rivals.proposal = spec.guard().shadow() && proposed.length > 0 ? proposed : null;
    return round;
  }

  /** Whether {@link #addEntries} can score the events that answer the plan in force. */
  public boolean takesEntries() {
    return leftOut() != null && !keepsRounds && spec.model() instanceof Separable;
  }

  /**
   * Scores an event under the spec's own limits, at a cost that follows its entries.
   *
   * @param earned what the plan in force earned from it, less any charge
   */
  public void addEntries(Sample sample, double earned) {
    entryScorer().add(sample.items(), sample.entries(), sample.count(), earned);
  }

  /** What {@link #addEntries} scores with. It may be given further events until the next save. */
  public EntryScorer entryScorer() {
    if (entries == null) {
      entries = new EntryScorer(spec, fixed.start(spec), fixed.even(spec), total);
    }
    totalChanged = true;
    return entries;
  }

  /**
   * Scores an event that is a round of its own. A late one is left out if its plan was made under
   * other limits, or in shadow mode, where earlier proposals are not kept.
   */
  public void addEvent(long round, long block, Spec limited, double[] proposed, Sample sample) {
    Round kept = keepsRounds ? read(round) : null;
    boolean isComparable =
        kept != null
            || sample.lag == 0
            || (!spec.guard().shadow() && block - sample.lag >= limitsFrom);
    double[] inForce = sample.planned == null ? sample.spent : sample.planned;
    if (isComparable && !Double.isNaN(Vectors.sum(inForce))) {
      RivalPlans rivals = (kept == null ? fresh(limited, proposed) : kept).rivals;
      total.add(rivals.score(spec, inForce, sample.values(), sample.spent));
      totalChanged = true;
    }
    observe(round, sample, limited);
    settleBefore(round + 1);
  }

  private void observe(long round, Sample sample, Spec limited) {
    if (leftOut() == null) {
      resolver.observe(round, sample.values(), sample.spent, limited.set());
      indexChanged = true;
    }
  }

  /**
   * Notes that a period has closed. One that was never planned kept the plans that were in force.
   *
   * @param wasPublished whether anyone could have used the learner's plan
   */
  public void close(long round, Spec limited, double[] proposed, boolean wasPublished) {
    if (!rounds.contains(round) || !wasPublished) {
      Round closed = fresh(limited, proposed);
      closed.counts = wasPublished;
      write(round, closed);
    }
  }

  /**
   * Scores a closed period, in place of any earlier score.
   *
   * @param events how many events have changed it
   * @param sum the period as one event
   */
  public void report(long round, long events, double[] inForce, Sample sum, Spec limited) {
    Round kept = read(round);
    if (kept != null && kept.events == events) {
      return;
    }
    observe(round, sum, limited);
    if (kept == null) {
      return;
    }
    boolean wasScored = kept.tally.rounds > 0;
    kept.events = events;
    if (kept.counts && !Double.isNaN(inForce[0])) {
      kept.tally = kept.rivals.score(spec, inForce, sum.values(), sum.spent);
    }
    write(round, kept);
    if (wasScored) {
      // Subtracting the old score would leave the rounding error of a wild figure behind.
      total = settled.copy();
      rounds.forEach(each -> total.add(requireNonNull(read(each)).tally));
    } else {
      total.add(kept.tally);
    }
  }

  /** Drops the pages of rounds that can no longer be reported. */
  public void settleBefore(long round) {
    while (!rounds.isEmpty() && rounds.first() < round) {
      long oldest = rounds.first();
      settled.add(requireNonNull(read(oldest)).tally);
      rounds.remove(oldest);
      pages.remove(oldest);
      indexChanged = true;
    }
  }

  /** Takes the plans that a later state of the same learner had for a round, without its score. */
  public void copyPlans(long round, ObservedScore later) {
    Round played = later.read(round);
    Round own = read(round);
    if (played != null && (own == null || own.events == 0)) {
      played.events = 0;
      played.tally = new Tally();
      write(round, played);
    }
  }

  private @Nullable Round read(long number) {
    Round round = new Round();
    return rounds.contains(number) && pages.read(number, round::transfer) ? round : null;
  }

  private void write(long number, Round round) {
    pages.write(number, round::transfer);
    rounds.add(number);
    indexChanged = true;
  }

  /** Null until a round has been scored. */
  public @Nullable Gain gain() {
    return total.toGain(Gain.OBSERVED, leftOut() == null ? 3 : 2, GainText.round(spec), leftOut());
  }

  public long heapBytes() {
    return 500 + 32L * spec.items().size() + 64L * rounds.size() + resolver.heapBytes();
  }

  /**
   * Writes what has changed.
   *
   * @param withTotal false if the caller stores {@link #transferTotal} in a page of its own
   */
  public void save(boolean withTotal) {
    if (indexChanged || (withTotal && totalChanged)) {
      resolver.save();
      pages.write(INDEX, this::transfer);
      indexChanged = false;
      totalChanged = false;
    }
  }

  /** Moves all that {@link #addEntries} changes. */
  public void transferTotal(Transfer io) {
    total.transfer(io);
    totalChanged = true;
  }

  private void transfer(Transfer io) {
    total.transfer(io);
    settled.transfer(io);
    io.wholes(rounds);
    beganLevel = io.flag(beganLevel);
    limits = io.whole(limits);
    limitsFrom = io.whole(limitsFrom);
    solved = RivalPlans.transfer(io, solved, spec.items().size());
    resolver.transfer(io);
  }
}
