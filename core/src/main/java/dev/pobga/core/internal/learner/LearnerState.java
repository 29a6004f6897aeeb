package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.algorithm.Pobga;
import dev.pobga.core.internal.consensus.ConsensusMixer;
import dev.pobga.core.internal.consensus.Mixer;
import dev.pobga.core.internal.gain.ObservedScore;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.report.RecentReports;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The parts of a learner under one revision of its spec, and how they are saved and loaded. */
final class LearnerState {
  /** What may have changed since the last save. */
  private enum Unsaved {
    NOTHING,
    OPEN_BLOCK,
    ANYTHING
  }

  final Spec spec;
  final String key;

  /** Copied from the spec, which the usual event then need not fetch from memory. */
  final FeedbackKind feedback;

  /** Where the learner's own clock starts, or null if it goes by the time that it is given. */
  final @Nullable Long clockFrom;

  final OpenBlock open;
  final SeenIds seenIds;
  final SeenLogs seenLogs;
  final PastItems pastItems;
  final PastPlans pastPlans;
  final EarlierPlans earlierPlans;
  final SpendVariation variation;
  final FeedbackWarnings feedbackWarnings;
  final SeededRandom probeRandom;

  // The stages of the pipeline, in the order that an event passes them.
  final EventResolver resolver;
  final BlockPolicy blocks;
  final GradientEstimator estimator;
  final Mixer mixer;
  final Pobga pobga;
  final Planner planner;

  /** Null without observations, or where nobody will ask for the gain. */
  @Nullable ObservedScore observed;

  /** Null until an event has gone through the stages since the last save or other change. */
  @Nullable UsualEvents usual;

  Standing standing;
  long used;
  long repeated;

  final Pages pages;
  private Unsaved unsaved = Unsaved.ANYTHING;

  LearnerState(Spec spec, String key, Pages pages) {
    this.spec = spec;
    this.key = key;
    this.pages = pages;
    feedback = spec.feedback();
    probeRandom = new SeededRandom(spec.algorithm().seed(), key, "probe");
    open = new OpenBlock(spec.items().size());
    seenIds = new SeenIds(pages);
    seenLogs = new SeenLogs(pages);
    pastItems = new PastItems(pages, spec.items());
    pastPlans = new PastPlans(pages, spec.algorithm().lateBlocks());
    earlierPlans = new EarlierPlans(spec, pages);
    variation = new SpendVariation(spec.items().size());
    feedbackWarnings = new FeedbackWarnings(spec, pages);
    resolver = new EventResolver(spec, open, pastItems, pastPlans);
    estimator = spec.solvesCurves() ? new NoGradients() : GradientEstimator.of(spec, key);

    Network network = spec.network();
    mixer =
        network == null
            ? Mixer.ALONE
            : new ConsensusMixer(network, spec.set(), Network.agentOf(key), pages);
    pobga = new Pobga(spec.set(), spec.algorithm());
    planner = new Planner(spec, key, pages, open, pobga);
    observed = feedback.usesModel() ? new ObservedScore(spec, pages) : null;
    Calendar every = spec.algorithm().every();
    clockFrom = every == null ? null : every.clockFrom();
    standing = catchesUp() ? Standing.read(pages) : Standing.CURRENT;
    planner.readsHistory = standing == Standing.CATCHING_UP;
    blocks =
        planner.curves != null
            ? new CurveBlocks(this, planner.curves.reports)
            : every == null ? new CountedBlocks(this) : new CalendarBlocks(this, every, pages);
  }

  boolean catchesUp() {
    Calendar every = spec.algorithm().every();
    return every != null && every.catchesUp();
  }

  void stand(Standing next) {
    if (next != standing) {
      standing = next;
      next.write(pages);
      planner.readsHistory |= next == Standing.CATCHING_UP;
    }
  }

  /** Loads what was last saved under this spec. */
  void restore() {
    DamagedState.loading(this::load);
  }

  private void load() {
    seenLogs.restore();
    transfer(Transfer.loader(requireNonNull(pages.read(Pages.Kind.HEAD, 0))));
    byte[] bytes = pages.read(Pages.Kind.OPEN, 0);
    Transfer page = bytes == null ? null : Transfer.loader(bytes);
    // An open page that is no newer than the head is left over from before it.
    if (page != null && page.whole(0) > used) {
      transferOpenBlock(page);
      variation.addPlan(open.plan());
    }
    unsaved = Unsaved.NOTHING;
    followRound();
  }

  /** Tells the open block which period its decision is for, and which plan is being played. */
  void followRound() {
    if (spec.extendsDecisions()) {
      long current = blocks.round();
      open.period = periodOf(current + spec.lead());
      open.fixed = spec.lead() == 0 ? null : planner.planOf(current);
    }
  }

  /** The start of a round's period, where decisions name it. */
  @Nullable Long periodOf(long round) {
    Calendar every = spec.algorithm().every();
    return every == null || !spec.extendsDecisions() ? null : every.startOf(round);
  }

  /** Loads this state into one that has the same spec, and pages that read through to these. */
  void copyTo(LearnerState copy) {
    copy.transfer(Transfer.loader(Transfer.save(this::transfer)));
    copy.followRound();
  }

  /** This state under a changed spec. It is saved and loaded, which follows each item by name. */
  LearnerState revised(Spec changed, long now) {
    handOverReports(changed, now);
    if (planner.outcomes != null && !spec.kindOfRounds().equals(changed.kindOfRounds())) {
      planner.outcomes.settleAll(Scoring.present(this, planner.outcomes));
    }
    saveWhole();
    LearnerState next = new LearnerState(changed, key, pages);
    byte[] head = requireNonNull(pages.read(Pages.Kind.HEAD, 0));
    next.transfer(Transfer.loader(head, spec.items(), changed.items()));
    next.open.revision++;
    next.pastPlans.takeOver(pastPlans, open.block);
    if (!changed.items().names().equals(spec.items().names())) {
      next.pastItems.changed(spec.items(), next.open.revision, next.open.block);
    }
    int[] before = changed.items().positionsIn(spec.items());
    IntPredicate stays = i -> before[i] >= 0;
    next.estimator.revised(stays);
    next.blocks.revised(stays);
    if (next.observed != null) {
      next.observed.revisedFrom(spec, open.block);
    }
    if (changed.set().hash() != spec.set().hash()) {
      double reach = spec.set().reach();
      next.pobga.refit(stays, reach > 0 ? spec.set().aboveFloor(pobga.x()) / reach : 1);
    }
    return next;
  }

  /**
   * A learner that starts to solve curves keeps the periods that it has. One that stops goes on
   * from its last plan.
   */
  private void handOverReports(Spec changed, long now) {
    if (planner.curves != null && !changed.solvesCurves()) {
      planner.curves.reports.clear();
      pobga.moveTo(spec.set().scaleInto(open.published.base(), false));
    } else if (changed.solvesCurves() && blocks instanceof CalendarBlocks periods) {
      RecentReports reports = new RecentReports(spec, pages);
      periods.copyTo(reports, now);
      reports.save();
    }
  }

  /** Writes the reports and draws that have changed, which a copy then finds in the pages. */
  void saveReports() {
    if (planner.outcomes != null) {
      planner.outcomes.save();
    }
    if (planner.curves != null) {
      planner.curves.reports.save();
    }
  }

  /** Notes a change that only the head page can hold. */
  void changed() {
    usual = null;
    unsaved = Unsaved.ANYTHING;
  }

  /** Notes a change to no more than the open block's sums and counts. */
  void changedOpenBlock() {
    if (unsaved == Unsaved.NOTHING) {
      unsaved = Unsaved.OPEN_BLOCK;
    }
    if (usual == null) {
      usual = UsualEvents.of(this);
    }
  }

  void save() {
    usual = null;
    if (unsaved == Unsaved.OPEN_BLOCK) {
      seenIds.save();
      seenLogs.save();
      if (observed != null) {
        observed.save(false);
      }
      byte[] page =
          Transfer.save(
              io -> {
                io.whole(used);
                transferOpenBlock(io);
              });
      pages.write(Pages.Kind.OPEN, 0, page);
      unsaved = Unsaved.NOTHING;
    } else if (unsaved == Unsaved.ANYTHING) {
      saveWhole();
    }
  }

  void saveWhole() {
    usual = null;
    saveReports();
    seenIds.save();
    seenLogs.save();
    pastPlans.save();
    mixer.save();
    feedbackWarnings.save();
    if (observed != null) {
      observed.save(true);
    }
    pages.write(Pages.Kind.HEAD, 0, Transfer.save(this::transfer));
    unsaved = Unsaved.NOTHING;
  }

  long heapBytes() {
    long numbersPerItem =
        (spec.model() instanceof Demand && resolver.hasNoBuffers() ? 12L : 20L)
            + (estimator.fit() == null ? 0 : 380)
            + (planner.forecasting == null ? 0 : 130)
            + (planner.curves == null ? 0 : 500 + planner.curves.reports.numbersPerItem())
            + mixer.numbersPerItem();
    return 1024
        + 8 * numbersPerItem * spec.items().size()
        + (observed == null ? 0 : observed.heapBytes())
        + (planner.outcomes == null ? 0 : planner.outcomes.heapBytes())
        + seenIds.heapBytes()
        + seenLogs.heapBytes();
  }

  private void transfer(Transfer io) {
    transferCounts(io);
    open.transferDecision(io);
    transferBlockCounts(io);
    pastItems.transfer(io);
    transferLearnt(io);
    blocks.transfer(io);
    mixer.transfer(io);
  }

  private void transferOpenBlock(Transfer io) {
    transferCounts(io);
    transferBlockCounts(io);
    estimator.transferEntries(io);
    if (observed != null && io.continues(true)) {
      observed.transferTotal(io);
    }
  }

  private void transferCounts(Transfer io) {
    used = io.whole(used);
    repeated = io.whole(repeated);
    open.pending = io.count(open.pending);
    open.firstPendingTime = io.whole(open.firstPendingTime);
  }

  private void transferBlockCounts(Transfer io) {
    open.events = io.whole(open.events);
    open.earned = io.number(open.earned);
    seenIds.transfer(io);
  }

  void transferLearnt(Transfer io) {
    pobga.transfer(io);
    estimator.transfer(io);
    variation.transfer(io);
  }
}
