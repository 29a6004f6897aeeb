package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.algorithm.Pobga;
import dev.pobga.core.internal.consensus.ConsensusMixer;
import dev.pobga.core.internal.consensus.Mixer;
import dev.pobga.core.internal.gradient.GradientEstimator;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.publish.PlanPublisher;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.function.IntPredicate;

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

  final OpenBlock open;
  final SeenIds seenIds;
  final PastItems pastItems;
  final PastPlans pastPlans;
  final SpendVariation variation;
  final SeededRandom probeRandom;

  // The stages of the pipeline, in the order that an event passes them.
  final EventResolver resolver;
  final BlockPolicy blocks;
  final GradientEstimator estimator;
  final Mixer mixer;
  final Pobga pobga;
  final PlanPublisher publisher;

  long used;
  long repeated;

  private final Pages pages;
  private Unsaved unsaved = Unsaved.ANYTHING;

  LearnerState(Spec spec, String key, Pages pages) {
    this.spec = spec;
    this.key = key;
    this.pages = pages;
    feedback = spec.feedback();
    probeRandom = new SeededRandom(spec.algorithm().seed(), key, "probe");
    open = new OpenBlock(spec.items().size());
    seenIds = new SeenIds(pages);
    pastItems = new PastItems(pages, spec.items());
    pastPlans = new PastPlans(pages, spec.algorithm().lateBlocks());
    variation = new SpendVariation(spec.items().size());
    resolver = new EventResolver(spec, open, pastItems, pastPlans);
    estimator = GradientEstimator.of(spec, key);
    Calendar every = spec.algorithm().every();
    blocks =
        every == null
            ? new CountedBlocks(spec.algorithm(), open, estimator)
            : new CalendarBlocks(
                spec, every, pages, pastItems, open, estimator, GradientEstimator.of(spec, key));
    Network network = spec.network();
    mixer =
        network == null
            ? Mixer.ALONE
            : new ConsensusMixer(network, spec.set(), Network.agentOf(key), pages);
    pobga = new Pobga(spec.set(), spec.algorithm());
    publisher = new PlanPublisher(spec, key);
  }

  /** Loads what was last saved under this spec. */
  void restore() {
    transfer(Transfer.loader(requireNonNull(pages.read(Pages.Kind.HEAD, 0))));
    byte[] bytes = pages.read(Pages.Kind.OPEN, 0);
    Transfer page = bytes == null ? null : Transfer.loader(bytes);
    // An open page that is no newer than the head is left over from before it.
    if (page != null && page.whole(0) > used) {
      transferOpenBlock(page);
      variation.addPlan(open.plan());
    }
    unsaved = Unsaved.NOTHING;
  }

  /** This state under a changed spec. It is saved and loaded, which follows each item by name. */
  LearnerState revised(Spec changed) {
    saveWhole();
    LearnerState next = new LearnerState(changed, key, pages);
    byte[] head = requireNonNull(pages.read(Pages.Kind.HEAD, 0));
    next.transfer(Transfer.loader(head, spec.items(), changed.items()));
    next.open.revision++;
    if (!changed.items().names().equals(spec.items().names())) {
      next.pastItems.changed(spec.items(), next.open.revision, next.open.block);
    }
    int[] before = changed.items().positionsIn(spec.items());
    IntPredicate stays = i -> before[i] >= 0;
    next.estimator.revised(stays);
    next.blocks.revised(stays);
    if (changed.set().hash() != spec.set().hash()) {
      double reach = spec.set().reach();
      next.pobga.refit(stays, reach > 0 ? spec.set().aboveFloor(pobga.x()) / reach : 1);
    }
    return next;
  }

  /** What has been learnt, for a new learner with the same spec to start from. */
  byte[] saveLearnt() {
    return Transfer.save(this::transferLearnt);
  }

  void loadLearnt(byte[] initialState) {
    String unfit =
        "the history sent with the spec was not made for it. Use 'pobga apply --history' of this"
            + " version.";
    try {
      transferLearnt(Transfer.loader(initialState));
    } catch (RuntimeException e) {
      throw new InvalidInputException(unfit, e);
    }
    if (!pobga.iterates().fits(spec.set())) {
      throw new InvalidInputException(unfit);
    }
  }

  /** Notes a change that only the head page can hold. */
  void changed() {
    unsaved = Unsaved.ANYTHING;
  }

  /** Notes a change to no more than the open block's sums and counts. */
  void changedOpenBlock() {
    if (unsaved == Unsaved.NOTHING) {
      unsaved = Unsaved.OPEN_BLOCK;
    }
  }

  void save() {
    if (unsaved == Unsaved.OPEN_BLOCK) {
      seenIds.save();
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
    seenIds.save();
    pastPlans.save();
    pages.write(Pages.Kind.HEAD, 0, Transfer.save(this::transfer));
    unsaved = Unsaved.NOTHING;
  }

  long heapBytes() {
    long numbersPerItem =
        (spec.model() instanceof Demand && resolver.hasNoBuffers() ? 12L : 20L)
            + (estimator.fit() == null ? 0 : 350)
            + mixer.numbersPerItem();
    return 1024 + 8 * numbersPerItem * spec.items().size() + seenIds.heapBytes();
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

  private void transferLearnt(Transfer io) {
    pobga.transfer(io);
    estimator.transfer(io);
    variation.transfer(io);
  }
}
