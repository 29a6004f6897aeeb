package dev.pobga.spec.internal;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.Separable;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.set.AllowedAmounts;
import dev.pobga.core.internal.set.Budget;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.set.SetWork;
import dev.pobga.core.internal.set.Units;
import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.spec.Objective;
import dev.pobga.core.internal.spec.Pace;
import dev.pobga.core.internal.spec.Reports;
import dev.pobga.core.internal.spec.Spec;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a spec's sections in turn, and checks what they mean together. */
final class SpecResolver {
  private final SpecFile file;
  private final Node root;
  private final Consumer<String> warnings;

  /** Whether a set is refused, before its solvers run, if they would take too long. */
  private final boolean limitsWork;

  SpecResolver(SpecFile file, Consumer<String> warnings, boolean limitsWork) {
    this.limitsWork = limitsWork;
    this.file = file;
    this.root = file.root();
    this.warnings = warnings;
  }

  Spec resolve() {
    String learner = file.learner();

    Node setNode = root.get("set").required("set: {total: 100}");
    Items items = items();
    AllowedAmounts allowed = AmountsSection.read(setNode, items);
    Units units = allowed.units();
    PlanSet set = set(setNode, items, allowed);
    Model model = RewardSection.read(root.get("reward"), items, set);
    FeedbackKind feedback = feedback(model, set);
    Network network = network(set);
    int agents = network == null ? 1 : network.graph().agents().size();
    boolean censored = feedback.usesModel() && isCensored(model);
    Algorithm algorithm =
        new AlgorithmSection(root.get("algorithm"), items, set, warnings)
            .read(feedback, model, agents);
    Objective objective = ObjectiveSection.read(root, items, set, model);
    Reports reports = ReportsSection.read(root, feedback, algorithm);
    Pace pace = PaceSection.read(root, algorithm, set);
    double averageReturn = ObjectiveSection.averageReturn(root, feedback);
    boolean needsCurves =
        feedback.isOutcomes()
            && (pace != null || averageReturn > 0 || (reports != null && reports.maturesMs() > 0));
    return new Spec(
        learner,
        items,
        set,
        set instanceof Budget && SetSection.spendsExactly(setNode),
        units,
        allowed.minIfUsed(),
        ObjectiveSection.adjust(model, objective),
        feedback,
        censored,
        algorithm,
        GuardSection.read(
            root.get("guard"), set, units, feedback, algorithm.every(), network != null, warnings),
        network,
        root.get("journal").flagOr(false),
        objective,
        ForecastSection.read(root, items.size(), feedback, algorithm, needsCurves),
        reports,
        pace,
        averageReturn);
  }

  private PlanSet set(Node node, Items items, AllowedAmounts allowed) {
    PlanSet built =
        AlgorithmSection.projecting(
            root.get("algorithm"), SetSection.read(node, items, allowed.units(), limitsWork));
    PlanSet set =
        !limitsWork
            ? built
            : node.checking(
                () -> {
                  SetWork.checkStart(built, allowed);
                  return built;
                });
    Node feedback = root.get("feedback");
    if (set instanceof Polyhedron polyhedron
        && !polyhedron.hasPotentials()
        && (allowed.needsSearch(set)
            || (feedback.isGiven() && feedback.constant(FeedbackKind.class).isOutcomes()))) {
      set = polyhedron.projecting();
    }
    return AmountsSection.narrow(node, items, set, allowed, warnings);
  }

  private Items items() {
    Node node = root.get("items");
    List<String> names = file.items();
    if (names == null) {
      throw node.error(
          "missing. List them, as in 'items: [tv, radio]'; only replay and send can take them from"
              + " a log.");
    }
    if (names.isEmpty() || names.size() > Limits.MAX_ITEMS) {
      throw node.error(
          "a learner has 1 to %,d items, not %,d.".formatted(Limits.MAX_ITEMS, names.size()));
    }
    return node.checking(() -> new Items(names));
  }

  private FeedbackKind feedback(@Nullable Model model, PlanSet set) {
    Node node = root.get("feedback");
    if (!node.isGiven()) {
      return model != null ? FeedbackKind.OBSERVATIONS : FeedbackKind.GRADIENTS;
    }
    FeedbackKind kind = node.constant(FeedbackKind.class);
    if (kind.usesModel() && model == null) {
      throw node.error(
          "observations need a model to give them meaning. Add 'reward: {model: demand}'.");
    }
    if (kind.isOutcomes()
        && !kind.isOneNumber()
        && model != null
        && !(model instanceof Separable)) {
      throw node.error(
          "under this reward.model items do not earn on their own. Use 'totals' or"
              + " 'observations'.");
    }
    if (set.dimension() > kind.maxItems()) {
      throw node.error(
          "'%s' can teach at most %,d items, not %,d. Merge items, or split the learner."
              .formatted(kind.key(), kind.maxItems(), set.dimension()));
    }
    return kind;
  }

  private boolean isCensored(@Nullable Model model) {
    boolean censored = root.get("reward").get("censored").flagOr(false);
    if (file.logIsCensored() && model instanceof Demand && !censored) {
      warnings.accept(
          "The log holds sales, but the learner takes them for demand. Set reward.censored: true.");
    }
    return censored;
  }

  private @Nullable Network network(PlanSet set) {
    Network network = NetworkSection.read(root.get("network"), set);
    if (network != null && network.sync()) {
      for (String key : List.of("max_wait", "every")) {
        root.get("algorithm")
            .get(key)
            .refuse(
                "in sync mode no clock may close a block. Remove it, or use 'network.mode:"
                    + " async'.");
      }
    }
    if (root.get("log").isGiven() && file.log().agent() != null && network == null) {
      throw root.get("log")
          .get("agent")
          .error("only a network has agents. Add 'network', or remove this.");
    }
    return network;
  }
}
