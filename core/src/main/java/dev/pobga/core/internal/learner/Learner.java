package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.algorithm.Pobga;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.consensus.ConsensusMixer;
import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.publish.Explanation;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One learner as a pure state machine: the same spec, key and inputs in the same order give the
 * same decisions, bit for bit, however often it is saved and restored in between. Time comes in as
 * an argument, in milliseconds. Not thread-safe.
 */
public final class Learner {
  /** The deadline of a learner that is waiting for nothing. */
  public static final long NEVER = Long.MAX_VALUE;

  /** What may have changed since the last save. */
  private enum Unsaved {
    NOTHING,
    OPEN_BLOCK,
    ANYTHING
  }

  private final Spec spec;
  private final String key;
  private final Pages pages;
  private final Outputs outputs;

  // Copied from the spec, which an event then need not fetch from memory.
  private final FeedbackKind feedback;
  private final int blockSize;
  private final long maxWaitMs;

  private final OpenBlock standing;
  private final Pobga ascent;
  private final GradientEstimator slopes;

  private final SeenIds seenIds;
  private final PastItems layouts;
  private final PastPlans pastPlans;

  private final @Nullable PlainEvents plainEvents;
  private final SeededRandom probeDraws;

  private final PlanPublisher publisher;
  private final SpendVariation variation;
  private final @Nullable CalendarBlocks diary;
  private final @Nullable ConsensusMixer consensus;

  private Unsaved unsaved = Unsaved.ANYTHING;

  /** Made for the first event that is not plain. */
  private @Nullable EventResolver intake;

  private boolean busy;

  private long used;
  private long repeated;

  /** Events since the last step. A new revision opens a block without taking a step. */
  private int pending;

  private long firstPendingTime;

  private Learner(Spec spec, String key, Pages pages, Outputs outputs) {
    this.spec = spec;
    this.key = key;
    this.pages = pages;
    this.outputs = outputs;
    feedback = spec.feedback();
    blockSize = spec.algorithm().block();
    maxWaitMs = spec.algorithm().maxWaitMs();
    standing = new OpenBlock(spec.items().size());
    ascent = new Pobga(spec.set(), spec.algorithm());
    slopes = GradientEstimator.of(spec, key);

    seenIds = new SeenIds(pages);
    layouts = new PastItems(pages, spec.items());
    pastPlans = new PastPlans(pages, spec.algorithm().lateBlocks());

    probeDraws = new SeededRandom(spec.algorithm().seed(), key, "probe");
    publisher = new PlanPublisher(spec, key);
    variation = new SpendVariation(spec.items().size());
    Calendar every = spec.algorithm().every();
    diary =
        every == null
            ? null
            : new CalendarBlocks(
                spec, every, pages, layouts, standing, GradientEstimator.of(spec, key));
    plainEvents =
        diary == null && slopes.takesEntries()
            ? new PlainEvents(spec, standing, layouts, slopes, variation, ascent.x())
            : null;
    Network network = spec.network();
    consensus =
        network == null
            ? null
            : new ConsensusMixer(network, spec.set(), Network.agentOf(key), pages);
  }

  /** Starts a learner, which publishes block 1 at once. */
  public static Learner create(Spec spec, String key, Pages pages, Outputs outputs, long now) {
    return create(spec, key, pages, outputs, now, null);
  }

  /** A learner in memory whose outputs nobody hears, for simulations and studies of history. */
  public static Learner unheard(Spec spec, String key, byte @Nullable [] lesson) {
    return create(spec, key, new Pages.InMemory(), learner -> {}, 0, lesson);
  }

  /**
   * A learner at a given point and plan that has learnt nothing else, to preview a revision with.
   */
  public static Learner standIn(Spec spec, double[] point, double[] plan) {
    Learner learner = unheard(spec, spec.learner(), null);
    learner.ascent.moveTo(point);
    learner.standing.published = new PublishedPlans(plan, plan, new double[0], false);
    return learner;
  }

  /**
   * Starts a learner from what another has learnt.
   *
   * @param lesson that one's {@link #lesson}, or null to start from nothing
   */
  public static Learner create(
      Spec spec, String key, Pages pages, Outputs outputs, long now, byte @Nullable [] lesson) {
    Learner learner = new Learner(spec, key, pages, outputs);
    if (lesson != null) {
      learner.study(lesson);
    }
    learner.decide(Reason.START, now);
    return learner;
  }

  /**
   * Ends a study of history, and returns what it taught. Fitted curves give their best plan at
   * once, as no plan of this learner's earned the outcomes.
   */
  public byte[] lesson() {
    if (pending > 0) {
      step(Reason.BLOCK, standing.time);
    }
    Fit fit = slopes.fit();
    if (fit != null) {
      ascent.moveTo(fit.best(spec.budget()));
    }
    return Transfer.save(this::transferLesson);
  }

  private void study(byte[] lesson) {
    String unfit =
        "the history sent with the spec was not made for it. Use 'pobga apply --history' of this"
            + " version.";
    try {
      transferLesson(Transfer.loader(lesson));
    } catch (RuntimeException e) {
      throw new InvalidInputException(unfit, e);
    }
    if (!ascent.position().fits(spec.set())) {
      throw new InvalidInputException(unfit);
    }
  }

  private void transferLesson(Transfer io) {
    ascent.transfer(io);
    slopes.transfer(io);
    variation.transfer(io);
  }

  /** The learner as it was last saved under this spec. */
  public static Learner restore(Spec spec, String key, Pages pages, Outputs outputs) {
    Learner learner = new Learner(spec, key, pages, outputs);
    learner.transfer(Transfer.loader(requireNonNull(pages.read(Pages.Kind.HEAD, 0))));
    byte[] open = learner.plainEvents == null ? null : pages.read(Pages.Kind.OPEN, 0);
    if (open != null) {
      learner.catchUp(Transfer.loader(open));
    }
    learner.unsaved = Unsaved.NOTHING;
    return learner;
  }

  /** An open page that is no newer than the head is left over from before it. */
  private void catchUp(Transfer open) {
    if (open.whole(0) > used) {
      transferOpen(open);
      variation.add(standing.plan());
    }
  }

  /** Writes what has changed to the pages. Within a block that is usually a tenth of the state. */
  public void save() {
    if (unsaved == Unsaved.OPEN_BLOCK) {
      seenIds.save();
      pages.write(
          Pages.Kind.OPEN,
          0,
          Transfer.save(
              io -> {
                io.whole(used);
                transferOpen(io);
              }));
      unsaved = Unsaved.NOTHING;
    } else if (unsaved == Unsaved.ANYTHING) {
      saveWhole();
    }
  }

  /** Writes the head page, whatever has changed. */
  public void saveWhole() {
    seenIds.save();
    pastPlans.save();
    pages.write(Pages.Kind.HEAD, 0, Transfer.save(this::transfer));
    unsaved = Unsaved.NOTHING;
  }

  /**
   * Learns from an event, and publishes a decision if that fills the block.
   *
   * @return false if the event repeats a recent id, and so was not used
   * @throws InvalidInputException if it can never be used; the learner is then unchanged
   */
  public boolean accept(Event event, long now) {
    String id = event.id();
    long hash = id == null ? 0 : SeededRandom.hash(id);
    if (id != null && seenIds.contains(hash)) {
      repeated++;
      unsaved = Unsaved.ANYTHING;
      return false;
    }
    if (plainEvents == null || !plainEvents.learnFrom(event)) {
      unsaved = Unsaved.ANYTHING;
      standing.count(observe(event, now));
    } else if (unsaved == Unsaved.NOTHING) {
      unsaved = Unsaved.OPEN_BLOCK;
    }
    used++;
    if (id != null) {
      seenIds.add(hash);
    }
    if (diary != null) {
      return true;
    }
    if (pending++ == 0) {
      firstPendingTime = now;
    }
    if (pending >= blockSize) {
      step(Reason.BLOCK, now);
    }
    return true;
  }

  /** Returns what the event says was earned, or NaN. */
  private double observe(Event event, long now) {
    if (intake == null) {
      intake = new EventResolver(spec, standing, layouts, pastPlans);
    }
    Sample sample = intake.read(event);
    if (diary != null) {
      diary.add(sample, intake.timeOf(event, now), now);
    }
    sample.round = used;
    variation.add(sample.spent);
    return diary != null ? Double.NaN : slopes.observe(sample, ascent.x());
  }

  /**
   * The earliest time at which the next event should be given; {@link #NEVER} if that depends on a
   * message. An agent may have to wait for its neighbours before it closes a block.
   */
  public long readyAt() {
    return consensus == null || diary != null || pending + 1 < blockSize
        ? 0
        : consensus.mayCloseAt();
  }

  /** Says whether more events are waiting, which neighbours are told. It changes no plan. */
  public void setBusy(boolean moreAreWaiting) {
    busy = moreAreWaiting;
  }

  /** Takes a neighbour's state. Repeats and overtaken messages change nothing. */
  public void receive(AgentState message, long now) {
    unsaved = Unsaved.ANYTHING;
    if (consensus != null && consensus.receive(message, now)) {
      sendState(now);
    }
  }

  private void sendState(long now) {
    if (consensus != null) {
      consensus.send(
          standing.block,
          ascent.position(),
          busy,
          now,
          (to, message) -> outputs.sent(spec, to, message));
    }
  }

  /** How an agent stands with its neighbours; null for a lone learner. */
  public @Nullable NeighbourStatus neighbours(long now) {
    return consensus == null ? null : consensus.neighbours(now);
  }

  /** When {@link #tick} next has something to do, or {@link #NEVER}. */
  public long deadline() {
    if (diary != null) {
      return diary.closesAt();
    }
    return pending > 0 && maxWaitMs > 0 ? firstPendingTime + maxWaitMs : NEVER;
  }

  /** Lets time pass, which may close a calendar period or a partly filled block. */
  public void tick(long now) {
    if (now < deadline()) {
      return;
    }
    if (diary == null) {
      step(Reason.MAX_WAIT, now);
      return;
    }
    mix(now);
    BlockGradient signal = new BlockGradient(spec.items().size());
    standing.earned = diary.close(slopes, ascent.x(), signal, () -> ascent.step(signal), now);
    endBlock();
    decide(Reason.PERIOD, now);
  }

  /**
   * Moves to a changed spec and publishes a plan for it at once, as a new block, so that a block
   * number names one plan. What was learnt about the items that stay is kept, and so are the open
   * block's events. Use the result in place of this learner.
   */
  public Learner revise(Spec changed, long now) {
    endBlock();
    saveWhole();
    Learner next = new Learner(changed, key, pages, outputs);
    byte[] state = requireNonNull(pages.read(Pages.Kind.HEAD, 0));
    next.transfer(Transfer.loader(state, spec.items(), changed.items()));
    next.standing.revision++;
    if (!changed.items().names().equals(spec.items().names())) {
      next.layouts.changed(spec.items(), next.standing.revision, next.standing.block);
    }
    int[] before = changed.items().positionsIn(spec.items());
    IntPredicate stays = i -> before[i] >= 0;
    next.slopes.revised(stays);
    if (next.diary != null) {
      next.diary.settled().revised(stays);
    }
    if (changed.set().hash() != spec.set().hash()) {
      double reach = spec.set().reach();
      next.ascent.refit(stays, reach > 0 ? spec.set().aboveFloor(ascent.x()) / reach : 1);
    }
    next.decide(Reason.REVISION, now);
    return next;
  }

  private void step(Reason reason, long now) {
    endBlock();
    BlockGradient signal = new BlockGradient(spec.items().size());
    slopes.close(ascent.x(), signal);
    mix(now);
    ascent.step(signal);
    pending = 0;
    decide(reason, now);
  }

  private void mix(long now) {
    if (consensus != null) {
      consensus.mix(ascent, now);
    }
  }

  private void endBlock() {
    outputs.closed(
        new ClosedBlock(
            standing.block,
            standing.revision,
            standing.events,
            standing.earned,
            standing.plan(),
            ascent.x().clone()));
    pastPlans.add(new PastPlans.Entry(standing.block, standing.time, standing.plan()));
    standing.advance();
  }

  private void decide(Reason reason, long now) {
    unsaved = Unsaved.ANYTHING;
    if (diary != null) {
      diary.begin(slopes, now);
    }
    double[] last = reason == Reason.START ? null : standing.plan();
    standing.published =
        publisher.publish(
            ascent.x(), slopes.exploration(), last, reason == Reason.REVISION, standing.block);
    standing.reason = reason;
    // Clocks differ between instances, and finding a plan by time needs the times in order.
    standing.time = Math.max(standing.time, now);
    outputs.decided(this);
    sendState(now);
  }

  public Spec spec() {
    return spec;
  }

  public FeedbackKind feedback() {
    return feedback;
  }

  /** The open block's number. */
  public long block() {
    return standing.block;
  }

  /** When the decision in force was made. */
  public long decidedAt() {
    return standing.time;
  }

  /** The items of a past revision, or null if they are forgotten. */
  public @Nullable Items itemsOf(long revision) {
    return layouts.ofRevision(revision);
  }

  /** The amounts in force. Callers must not change them. */
  public double[] plan() {
    return standing.plan();
  }

  /** The same without jitter. */
  public double[] base() {
    return standing.published.base();
  }

  /** Where gradients are wanted, with gradient feedback. */
  public @Nullable Probe probe() {
    return spec.feedback() == FeedbackKind.GRADIENTS
        ? Probe.of(spec, probeDraws, standing.block, ascent.x())
        : null;
  }

  /** The decision in force, in full. Reading it changes nothing. */
  public Decision verdict() {
    return new Decision(
        key,
        standing.revision,
        standing.block,
        spec.items(),
        standing.plan(),
        spec.feedback().isOutcomes() ? base() : new double[0],
        standing.published.proposed(),
        probe(),
        Explanation.of(spec, standing.published, slopes.marginal(base())),
        warnings(),
        standing.reason,
        used - standing.events,
        standing.time);
  }

  /** Whether {@link #verdict} stays as it was published while the block's events come in. */
  public boolean hasSteadyVerdict() {
    return diary == null && !spec.needsPairing();
  }

  /**
   * What the learner has fitted to its outcomes, if that is how it learns. Callers only read it.
   */
  public @Nullable Fit fit() {
    return slopes.fit();
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (standing.published.overrode()) {
      warnings.add(Decision.OVERRODE);
    }
    boolean still = spec.guard().shadow() || spec.guard().explore() == 0;
    if (still && spec.feedback().isOutcomes() && used > standing.events && !variation.isSeen()) {
      warnings.add(Decision.NO_VARIATION);
    }
    return warnings;
  }

  public LearnerCounts tally() {
    return new LearnerCounts(
        used,
        repeated,
        slopes.clipped(),
        ascent.oracleCalls(),
        ascent.cutShort(),
        consensus == null ? 0 : consensus.sent());
  }

  /** Roughly what this learner holds in the heap, without its spec. */
  public long heapBytes() {
    long numbersPerItem =
        (spec.model() instanceof Demand && intake == null ? 12L : 20L)
            + (slopes.fit() == null ? 0 : 350)
            + (consensus == null ? 0 : consensus.numbersPerItem());
    return 1024 + 8 * numbersPerItem * spec.items().size() + seenIds.heapBytes();
  }

  private void transferCounts(Transfer io) {
    used = io.whole(used);
    repeated = io.whole(repeated);
    pending = io.count(pending);
    firstPendingTime = io.whole(firstPendingTime);
  }

  private void transferOpen(Transfer io) {
    transferCounts(io);
    standing.transferTally(io);
    seenIds.transfer(io);
    slopes.transferEntries(io);
  }

  private void transfer(Transfer io) {
    transferCounts(io);
    standing.transfer(io);
    seenIds.transfer(io);
    layouts.transfer(io);
    transferLesson(io);
    Calendar every = spec.algorithm().every();
    io.optional(
        every == null ? null : every.name() + spec.feedback().key(),
        same -> requireNonNull(diary).transfer(same));
    io.optional(
        consensus == null ? null : "network", same -> requireNonNull(consensus).transfer(same));
  }
}
