package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.algorithm.BlockGradient;
import dev.pobga.core.internal.consensus.NeighbourStatus;
import dev.pobga.core.internal.curve.CurveModel;
import dev.pobga.core.internal.fit.Fit;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.outlook.Outlooks;
import dev.pobga.core.internal.publish.PlanCheck;
import dev.pobga.core.internal.publish.PublishedPlans;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.core.internal.state.OverlayPages;
import dev.pobga.core.internal.state.Pages;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One learner as a pure state machine: the same spec, key and inputs in the same order give the
 * same decisions, bit for bit, however often it is saved and restored in between. Time comes in as
 * an argument, in milliseconds. Not thread-safe.
 *
 * <pre>
 * Input
 *   EventResolver      finds the round and the plan that an event measured
 *   BlockPolicy        says when a block closes, by count or by calendar
 *   GradientEstimator  gives the block's gradient, for each kind of feedback
 *   Mixer              averages with neighbours (Algorithm 2); alone, it does nothing
 *   Pobga              steps and projects (Algorithm 1)
 *   Planner            fits the point to the round's limits and a forecast, or solves curves
 *   PlanPublisher           applies guards, jitter and units
 * </pre>
 */
public final class Learner {
  /** The deadline of a learner that is waiting for nothing. */
  public static final long NEVER = Long.MAX_VALUE;

  private final Outputs outputs;
  private LearnerState state;
  private boolean busy;
  private boolean scores = true;

  /** The round of the decision that is being published, while that is not the furthest one. */
  private @Nullable Long publishing;

  /** Whether the block that is closing has yet to be mixed with the neighbours'. */
  private boolean unmixed;

  private Learner(Spec spec, String key, Pages pages, Outputs outputs) {
    this.outputs = outputs;
    state = new LearnerState(spec, key, pages);
  }

  /** Starts a learner, which publishes block 1 at once. */
  public static Learner create(Spec spec, String key, Pages pages, Outputs outputs, long now) {
    return create(spec, key, pages, outputs, now, null);
  }

  /**
   * Starts a learner from what another has learnt.
   *
   * @param initialState what {@link #endPretraining} gave, or null to start from nothing
   */
  public static Learner create(
      Spec spec,
      String key,
      Pages pages,
      Outputs outputs,
      long now,
      byte @Nullable [] initialState) {
    Learner learner = new Learner(spec, key, pages, outputs);
    if (initialState != null) {
      InitialState.load(initialState, learner.state, pages);
    } else if (learner.state.observed != null) {
      learner.state.observed.beginLevel();
    }
    if (learner.state.catchesUp()) {
      learner.state.stand(Standing.CATCHING_UP);
    }
    try {
      learner.decide(Reason.START, learner.clock(now));
    } catch (DamagedState
        | NewerFormat
        | DateTimeException
        | ArithmeticException
        | IndexOutOfBoundsException e) {
      // Much of an initial state is first read for this decision.
      throw initialState == null ? e : new InvalidInputException(InitialState.UNFIT, e);
    }
    return learner;
  }

  /** A learner in memory whose outputs go nowhere, for simulations and pretraining. */
  public static Learner inMemory(Spec spec, String key, byte @Nullable [] initialState) {
    return create(spec, key, new Pages.InMemory(), learner -> {}, 0, initialState);
  }

  /** A learner at a given point and plan that has learnt nothing else, to preview a revision. */
  public static Learner at(Spec spec, double[] point, double[] plan) {
    Learner learner = inMemory(spec, spec.learner(), null);
    learner.state.pobga.moveTo(point);
    learner.state.open.published = new PublishedPlans(plan, plan, new double[0], false);
    return learner;
  }

  /** The learner as it was last saved under this spec. */
  public static Learner restore(Spec spec, String key, Pages pages, Outputs outputs) {
    Learner learner = new Learner(spec, key, pages, outputs);
    learner.state.restore();
    return learner;
  }

  /**
   * Applies an input, and publishes any decision that it leads to.
   *
   * @return false if it is an event that repeats a recent id or a report, or a pause or resumption
   *     that changes nothing
   * @throws InvalidInputException if it can never be used; the learner is then unchanged
   */
  public boolean accept(Input input, long time) {
    long now = clock(time);
    if (input instanceof Event event) {
      boolean movesClock = state.clockFrom != null && event.isClock();
      return movesClock ? moveClock(event) : learn(event, now);
    }
    state.usual = null;
    if (input instanceof Input.NewOutlook given) {
      Set<Long> outdated = state.planner.add(given.outlook(), state.blocks.round());
      if (!outdated.isEmpty()) {
        recordBlock(state.pobga.x().clone());
        decide(Reason.OUTLOOK, outdated, now);
      }
    } else if (input instanceof Input.Revision revision) {
      state.earlierPlans.replace(round(), state.open, now);
      recordBlock(state.pobga.x().clone());
      state = state.revised(revision.spec(), now);
      if (!scores) {
        Scoring.stop(state);
      }
      decide(Reason.REVISION, clock(time));
    } else if (input instanceof Input.Pause pause) {
      return hold(planToHold(pause), Reason.PAUSE, now);
    } else if (input instanceof Input.Resume) {
      return hold(null, Reason.RESUME, now);
    } else if (input instanceof Input.Arrival arrival) {
      arrive(arrival.lastBlock());
    } else if (input instanceof Input.NeighbourState neighbour) {
      state.changed();
      if (state.mixer.receive(neighbour.state(), now)) {
        sendState(now);
      }
    } else if (now >= deadline()) {
      closeBlock(state.blocks.deadlineReason(), now);
    }
    return true;
  }

  private double[] planToHold(Input.Pause pause) {
    if (pause.plan() == null) {
      return requireNonNullElse(state.planner.controls.held(), plan());
    }
    double[] pinned = PlanCheck.read(state.spec.items(), pause.plan());
    state.planner.check(pinned, round() + state.spec.lead());
    return pinned;
  }

  private boolean hold(double @Nullable [] plan, Reason reason, long now) {
    if (Arrays.equals(plan, state.planner.controls.held())) {
      return false;
    }
    state.earlierPlans.replace(round(), state.open, now);
    recordBlock(state.pobga.x().clone());
    state.planner.controls.hold(plan);
    decide(reason, now);
    return true;
  }

  /**
   * Makes this earlier state of a learner its present one, as {@link Rollback} describes, and
   * publishes its plan under a new block number.
   *
   * @param present the learner as it stands, which is only read
   * @param isRevised whether its spec differs from this one's
   */
  public void replace(Learner present, boolean isRevised, long time) {
    outputs.closed(present.closing(present.state.pobga.x().clone()));
    Rollback rollback = Rollback.of(state, present.state, isRevised, time);
    state = rollback.state();
    state.open.reason = Reason.ROLLBACK;
    state.open.time = Math.max(state.open.time, clock(time));
    state.planner.forgetPast(round());
    publishAgain(
        round ->
            rollback.outdated().contains(round)
                || (state.planner.rounds != null && !state.planner.isFixed(round)));
  }

  private void arrive(long lastBlock) {
    if (isCatchingUp()) {
      // It has no plan to publish yet.
      state.changed();
      state.planner.controls.skip(Math.max(0, lastBlock + 1 - block()));
      state.open.block = Math.max(block(), lastBlock + 1);
      return;
    }
    long furthest = round() + state.spec.lead();
    if (LongStream.rangeClosed(round(), furthest)
        .allMatch(round -> Decision.of(state, round).block() > lastBlock)) {
      LongStream.rangeClosed(round(), furthest).forEach(this::publish);
      return;
    }
    long first = Math.max(lastBlock, block()) + 1;
    state.planner.controls.skip(first + state.spec.lead() - block());
    state.open.block = first;
    publishAgain(round -> false);
  }

  /**
   * Publishes each round up to the furthest as a block of its own, with the plan that it had unless
   * that is stale.
   */
  private void publishAgain(LongPredicate isStale) {
    state.changed();
    long furthest = round() + state.spec.lead();
    for (long round = round(); round <= furthest; round++) {
      state.open.period = state.periodOf(round);
      if (isStale.test(round)) {
        plan(round);
      } else {
        state.planner.repeat(round);
      }
      if (round < furthest) {
        publish(round);
        recordBlock(state.pobga.x().clone());
      }
    }
    state.followRound();
    publish(furthest);
  }

  /** The time that the learner goes by. Its own clock stands still between the sender's moves. */
  private long clock(long time) {
    return state.clockFrom == null ? time : Math.max(state.clockFrom, state.open.time);
  }

  /**
   * A move of the clock by one period that is the first part of this event; null if it has no
   * parts.
   */
  public @Nullable Event firstPartOf(Event event) {
    if (state.clockFrom == null || !event.isClock()) {
      return null;
    }
    long time = requireNonNull(event.time());
    long next = state.blocks.deadline();
    return next < time && !isOutOfReach(time)
        ? (state.catchesUp() ? Standing.CATCHING_UP : Standing.CURRENT).clockAt(next)
        : null;
  }

  private boolean isOutOfReach(long time) {
    Calendar calendar = requireNonNull(state.spec.algorithm().every());
    return time >= calendar.startOf(state.blocks.round() + Limits.MAX_ROUNDS_AHEAD + 1);
  }

  private boolean moveClock(Event event) {
    long time = requireNonNull(event.time());
    if (isOutOfReach(time)) {
      throw new InvalidInputException(
          "the clock can move at most %,d periods at once. Give milliseconds since 1970, or move it in steps."
              .formatted(Limits.MAX_ROUNDS_AHEAD));
    }
    Standing next = state.catchesUp() ? Standing.of(event) : Standing.CURRENT;
    if (!isCatchingUp()) {
      state.stand(next);
    }
    while (state.blocks.deadline() <= time) {
      closeBlock(Reason.PERIOD, state.blocks.deadline());
    }
    if (isCatchingUp() && next != Standing.CATCHING_UP) {
      state.stand(next);
      publishHeldPlans(time);
    }
    return true;
  }

  /** Whether it is being taken through past rounds, and so has no plan that anyone should use. */
  public boolean isCatchingUp() {
    return state.standing == Standing.CATCHING_UP;
  }

  private void publishHeldPlans(long now) {
    boolean werePlanned = state.planner.makesPlans();
    endHistory(now);
    for (long round = round(); werePlanned && round <= round() + state.spec.lead(); round++) {
      publish(round);
    }
  }

  private void publish(long round) {
    if (!isCatchingUp()) {
      publishing = round < round() + state.spec.lead() ? round : null;
      outputs.decided(this);
      publishing = null;
    }
  }

  private boolean learn(Event event, long now) {
    LogRound logged = LogRound.of(event.id());
    if (logged != null && state.seenLogs.contains(logged)) {
      return repeated();
    }
    String id = logged == null ? event.id() : null;
    long hash = id == null ? 0 : SeededRandom.hash(id);
    if (id != null && state.seenIds.contains(hash)) {
      return repeated();
    }
    if (state.usual != null && state.usual.take(event)) {
      count(event, logged, hash);
      return true;
    }
    Sample sample = state.resolver.resolve(event, now);
    sample.round = state.used;
    boolean onlyEntries = state.estimator.takesEntries(sample) && state.planner.isPlain();
    BlockPolicy.Taken taken = state.feedbackWarnings.add(event, sample, state.blocks, now);
    if (taken == BlockPolicy.Taken.REPEAT) {
      return repeated();
    }
    state.variation.add(sample);
    count(event, logged, hash);
    if (state.planner.forecasting != null && state.spec.algorithm().every() == null) {
      outputs.observed(state.used, state.open.revision, sample.values());
    }
    if (onlyEntries) {
      state.changedOpenBlock();
    } else {
      state.changed();
    }
    if (taken == BlockPolicy.Taken.CORRECTION) {
      double[] point = state.pobga.x().clone();
      state.blocks.correct(state.pobga::step);
      recordBlock(point);
      decide(Reason.REPORT, now);
    } else if (state.blocks.eventsLeft() <= 0) {
      closeBlock(Reason.BLOCK, now);
    }
    return true;
  }

  /** Counts an event as used, and remembers its round of a log, or else the hash of any id. */
  private void count(Event event, @Nullable LogRound logged, long hash) {
    state.open.events++;
    state.used++;
    if (logged != null) {
      state.seenLogs.add(logged.log(), logged.number(), logged.number());
    } else if (event.id() != null) {
      state.seenIds.add(hash, event.keepIds());
    }
  }

  private boolean repeated() {
    state.repeated++;
    state.changed();
    return false;
  }

  /**
   * Lines 9 to 12 of Algorithm 2: the gradient is taken at the agent's own point, the iterates are
   * mixed once, and then comes the step. A calendar may have no gradient to give, or several.
   */
  private void closeBlock(Reason reason, long now) {
    double[] point = state.pobga.x().clone();
    unmixed = true;
    state.blocks.close(gradient -> step(gradient, now), now);
    mixOnce(now);
    recordBlock(point);
    decide(reason, now);
  }

  private void step(BlockGradient gradient, long now) {
    mixOnce(now);
    state.pobga.step(gradient);
  }

  private void mixOnce(long now) {
    if (unmixed) {
      unmixed = false;
      state.mixer.mix(state.pobga, now);
    }
  }

  private ClosedBlock closing(double[] point) {
    OpenBlock open = state.open;
    return new ClosedBlock(
        open.block,
        open.revision,
        open.events,
        open.earned,
        open.plan(),
        point,
        state.spec.algorithm().every() == null ? null : open.time);
  }

  private void recordBlock(double[] point) {
    OpenBlock open = state.open;
    if (!isCatchingUp()) {
      outputs.closed(closing(point));
    }
    state.pastPlans.add(new PastPlans.Entry(open.block, open.answerTime(), open.plan()));
    open.advance();
  }

  private void decide(Reason reason, long now) {
    decide(reason, Set.of(), now);
  }

  /**
   * Publishes the plan for the furthest round that is due one. With a lead, any nearer round whose
   * plan is missing or out of date comes first, each as a block of its own.
   */
  private void decide(Reason reason, Set<Long> outdated, long now) {
    state.changed();
    state.blocks.opened(now);
    state.open.reason = reason;
    // Clocks differ between instances, and finding a plan by time needs the times in order.
    state.open.time = Math.max(state.open.time, now);
    long current = state.blocks.round();
    long furthest = current + state.spec.lead();
    state.planner.forgetPast(current);
    if (!state.planner.makesPlans()) {
      return;
    }
    for (long round = current; round < furthest; round++) {
      if (outdated.contains(round) || !state.planner.isFixed(round)) {
        plan(round);
        publish(round);
        recordBlock(state.pobga.x().clone());
      }
    }
    plan(furthest);
    state.followRound();
    publish(furthest);
    sendState(now);
  }

  private void plan(long round) {
    state.open.period = state.periodOf(round);
    state.planner.plan(round, state.blocks, state.estimator.exploration(), state.used);
    Scoring.planned(state, round);
  }

  private void sendState(long now) {
    state.mixer.send(
        block(), state.pobga, busy, now, (to, sent) -> outputs.sent(state.spec, to, sent));
  }

  /**
   * Says that the coming inputs are a history, whose plans were not this learner's. One that solves
   * curves then makes none, and has no decision until {@link #endHistory}.
   */
  public void beginHistory() {
    state.planner.readsHistory = true;
  }

  /** Makes the plans that {@link #beginHistory} put off. */
  public void endHistory(long now) {
    boolean due = !state.planner.makesPlans();
    state.planner.readsHistory = false;
    if (due) {
      state.open.published = new OpenBlock(plan().length).published;
      decide(
          state.open.reason,
          LongStream.rangeClosed(round(), round() + state.spec.lead())
              .boxed()
              .collect(Collectors.toSet()),
          clock(now));
    }
  }

  /** The curves that plans are solved on, if the learner solves curves and has any. */
  public @Nullable CurveModel curves() {
    CurvePlanner curves = state.planner.curves;
    return curves == null ? null : curves.model(round());
  }

  /** The features that outlooks give a round, each by item. */
  public List<double[]> featuresOf(long round) {
    return state.planner.outlooks.of(round).features();
  }

  /**
   * Ends a run over history, and returns the state for a new learner to start from. Fitted curves
   * give their best plan at once, as no plan of this learner's earned the outcomes.
   */
  public byte[] endPretraining() {
    if (state.open.pending > 0) {
      closeBlock(Reason.BLOCK, state.open.time);
    }
    Fit fit = fit();
    if (fit != null) {
      state.pobga.moveTo(fit.best(state.spec.set()));
    }
    return InitialState.save(state, state.pages);
  }

  /** Makes the point feasible, for a learner that was restored under another set than its own. */
  public void moveIntoSet() {
    if (!state.spec.set().contains(state.pobga.x(), 1e-9)) {
      state.pobga.moveTo(state.spec.set().scaleInto(state.pobga.x(), false));
    }
  }

  /**
   * Notes that a history was a log up to this round, so that those rounds are repeats from now on.
   */
  public void markUsed(LogRound last) {
    state.seenLogs.add(last.log(), 1, last.number());
  }

  /** The last round that has been used of each of the latest logs, by the log's name. */
  public Map<String, Long> logs() {
    return state.seenLogs.latest();
  }

  /** Writes what has changed to the pages. Within a block that is usually a tenth of the state. */
  public void save() {
    state.save();
  }

  /** Writes the head page, whatever has changed. */
  public void saveWhole() {
    state.saveWhole();
  }

  /** When {@link Input#TICK} next has something to do, or {@link #NEVER}. */
  public long deadline() {
    return state.clockFrom == null ? state.blocks.deadline() : NEVER;
  }

  /**
   * The earliest time at which the next event should be given; {@link #NEVER} if that depends on a
   * neighbour's state. An agent may have to wait for its neighbours before it closes a block.
   */
  public long readyAt() {
    return state.blocks.eventsLeft() > 1 ? 0 : state.mixer.mayCloseAt();
  }

  /** Says whether more events are waiting, which neighbours are told. It changes no plan. */
  public void setBusy(boolean moreAreWaiting) {
    busy = moreAreWaiting;
  }

  /** How an agent stands with its neighbours; null for a lone learner. */
  public @Nullable NeighbourStatus neighbours(long now) {
    return state.mixer.neighbours(now);
  }

  public Spec spec() {
    return state.spec;
  }

  public FeedbackKind feedback() {
    return state.feedback;
  }

  /** The open block's number. */
  public long block() {
    return state.open.block;
  }

  /** Whether a plan is being held. */
  public boolean isPaused() {
    return state.planner.controls.held() != null;
  }

  /** Whether any event has been used since the decision in force was made. */
  public boolean hasOpenEvents() {
    return state.open.events > 0;
  }

  /** When the decision in force was made. */
  public long decidedAt() {
    return state.open.time;
  }

  /** The items of a past revision, or null if they are forgotten. */
  public @Nullable Items itemsOf(long revision) {
    return state.pastItems.ofRevision(revision);
  }

  /** The amounts in force. Callers must not change them. */
  public double[] plan() {
    return state.open.plan();
  }

  /**
   * The amounts that are being played: with a lead, those that were fixed for the present round.
   */
  public double[] played() {
    return state.open.played();
  }

  /** The round that is being played: its period's {@link Calendar#index}, or its event's number. */
  public long round() {
    return state.blocks.round();
  }

  /** How many rounds, from the present one on, have an outlook of their own. */
  public int outlooksWaiting() {
    return state.planner.outlooks.waitingFrom(round());
  }

  /** The learner's outlooks. Callers only read them. */
  public Outlooks outlooks() {
    return state.planner.outlooks;
  }

  /** What is still held of a round, up to the furthest that has a plan. */
  public KeptRound kept(long round) {
    return KeptRound.of(state, round);
  }

  /** The plan in force without jitter. */
  public double[] base() {
    return state.open.published.base();
  }

  /** Where gradients are wanted, with gradient feedback. */
  public @Nullable Probe probe() {
    return Probe.of(state);
  }

  /** The decision in force, in full. Reading it changes nothing. */
  public Decision decision() {
    return Decision.of(state, decisionRound());
  }

  /** The round that {@link #decision} is for. */
  public long decisionRound() {
    return publishing != null ? publishing : round() + state.spec.lead();
  }

  /** False while {@link #decision} is a nearer round's, which the furthest round's will follow. */
  public boolean isDecisionFurthest() {
    return publishing == null;
  }

  /** The decision for a round that has one and is not over, or null. */
  public @Nullable Decision decisionFor(long round) {
    return round < round() || round > round() + state.spec.lead()
        ? null
        : Decision.of(state, round);
  }

  /**
   * The decision that a round would get now, were these outlooks sent. It changes nothing.
   *
   * @param round the present round or a later one
   * @throws InvalidInputException if an outlook would be rejected, or the round is out of reach
   */
  public Decision whatIf(List<Outlook> outlooks, long round, long now) {
    if (round < round() || round > round() + Limits.MAX_ROUNDS_AHEAD) {
      throw new InvalidInputException(
          "a plan can be made for the present round, or for one of the %,d after it. Give a time among those."
              .formatted(Limits.MAX_ROUNDS_AHEAD));
    }
    state.saveReports();
    Learner copy = new Learner(state.spec, state.key, new OverlayPages(state.pages), learner -> {});
    state.copyTo(copy.state);
    copy.stopScoring();
    outlooks.forEach(outlook -> copy.accept(new Input.NewOutlook(outlook), now));
    if (round > round() + state.spec.lead()) {
      copy.plan(round);
    }
    return Decision.of(copy.state, round);
  }

  /** Whether {@link #decision} stays as it was published while the block's events come in. */
  public boolean hasSteadyDecision() {
    return state.spec.algorithm().every() == null && !state.spec.needsPairing();
  }

  /**
   * What the learner has fitted to its outcomes, if that is how it learns. Callers only read it.
   */
  public @Nullable Fit fit() {
    return state.estimator.fit();
  }

  /** What its plans have earned against rivals, or null until a round has been scored. */
  public @Nullable Gain gain() {
    return Scoring.gain(state);
  }

  /**
   * Saves the work of scoring, for a learner that is never stored and whose gain nobody will ask
   * for. It changes no plan.
   */
  public void stopScoring() {
    scores = false;
    Scoring.stop(state);
  }

  public LearnerCounts counts() {
    return new LearnerCounts(
        state.used,
        state.repeated,
        state.estimator.clipped(),
        state.pobga.oracleCalls(),
        state.pobga.cutShort(),
        state.mixer.sent());
  }

  /** Roughly what this learner holds in the heap, without its spec. */
  public long heapBytes() {
    return state.heapBytes();
  }
}
