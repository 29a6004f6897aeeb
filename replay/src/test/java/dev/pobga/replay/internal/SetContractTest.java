package dev.pobga.replay.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.projection.Projection;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.set.Polyhedron;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.simulation.internal.OracleSets;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Variable;

/**
 * What every kind of set must do. Each is checked against an LP written here from the spec's text.
 */
class SetContractTest {
  /** Bounds on a weighted sum of items. */
  private record Limit(Map<String, Double> weights, double min, double max) {}

  private static final double NONE = Double.POSITIVE_INFINITY;

  static Stream<Arguments> sets() {
    String crossing =
        "{total: 9, spend: %s, min: {a: 0.5}, max: 4, cost: {c: 2}, groups: [{items: [a, b], max:"
            + " 5}, {items: [b, c], max: 6}, {items: [c, d, a], max: 7}]}";
    return Stream.of(
        Arguments.of(
            "nested budget",
            listed(
                "{total: 9, min: {a: 0.5}, max: 4, cost: {c: 2}, groups: [{items: [a, b], max:"
                    + " 5}]}")),
        Arguments.of("crossing budget", listed(crossing.formatted("at-most"))),
        Arguments.of("crossing budget, spent exactly", listed(crossing.formatted("exactly"))),
        Arguments.of("polytope", OracleSets.polytope(12, 1)),
        Arguments.of(
            "polytope with an equality and no caps",
            listed(
                "{kind: polytope, constraints: [{weights: {a: 1, b: 1, c: 2}, min: 6e6, max: 6e6},"
                    + " {weights: {d: 1, a: -1}, max: 1e6}, {weights: {b: 1}, min: 1e6}]}")),
        Arguments.of(
            "assignment",
            OracleSets.assignment(4, 5).with("set.row_max", "1.7").with("set.max", "0.8")),
        Arguments.of("flow", OracleSets.flow(3, 3, 1)),
        Arguments.of(
            "flow of at most the total",
            OracleSets.flow(4, 3, 2).with("set.spend", "at-most").with("set.total", "20")),
        Arguments.of(
            "assignment by potentials",
            OracleSets.assignment(4, 5)
                .with("set.row_max", "1.7")
                .with("set.max", "0.8")
                .with("algorithm.projection", "potentials")),
        Arguments.of(
            "flow by potentials",
            OracleSets.roads(3, 3, 1).with("algorithm.projection", "potentials")));
  }

  private static SpecFile listed(String set) {
    return SpecFile.parse(
        "s", "{learner: hard, items: [a, b, c, d], reward: {model: demand}, set: " + set + "}");
  }

  private static double number(Fields of, String key, String name, double otherwise) {
    Object given = of.map().get(key);
    return given instanceof Number n
        ? n.doubleValue()
        : of.numbers(key).getOrDefault(name, otherwise);
  }

  private static List<Limit> limits(SpecFile file) {
    Fields set = Json.read(file.toJson().getBytes(UTF_8)).object("set");
    List<Limit> limits = new ArrayList<>();
    file.items()
        .forEach(
            item ->
                limits.add(
                    new Limit(
                        Map.of(item, 1.0),
                        number(set, "min", item, 0),
                        number(set, "max", item, NONE))));
    Function<List<String>, Map<String, Double>> money =
        items ->
            items.stream()
                .collect(Collectors.toMap(item -> item, item -> number(set, "cost", item, 1)));
    Map<String, Map<String, Double>> sums = new TreeMap<>();
    String kind = set.has("kind") ? set.text("kind") : "budget";
    double total = set.number("total");
    String spend =
        set.has("spend") ? set.text("spend") : kind.equals("flow") ? "exactly" : "at-most";
    double least = spend.equals("exactly") ? total : 0;
    switch (kind) {
      case "polytope" ->
          set.objects("constraints")
              .forEach(
                  c ->
                      limits.add(
                          new Limit(
                              c.numbers("weights"),
                              number(c, "min", "", -NONE),
                              number(c, "max", "", NONE))));
      case "assignment" -> {
        for (Fields pair : set.objects("pairs")) {
          List.of("row", "column")
              .forEach(
                  side ->
                      sums.computeIfAbsent(side + "_max " + pair.text(side), k -> new HashMap<>())
                          .put(pair.text("row") + "-" + pair.text("column"), 1.0));
        }
        sums.forEach(
            (key, weights) ->
                limits.add(new Limit(weights, 0, set.number(key.substring(0, key.indexOf(' '))))));
      }
      case "flow" -> {
        for (Fields edge : set.objects("edges")) {
          String item = edge.text("from") + "-" + edge.text("to");
          limits.add(new Limit(Map.of(item, 1.0), 0, number(edge, "max", "", NONE)));
          sums.computeIfAbsent(edge.text("from"), k -> new HashMap<>()).put(item, 1.0);
          sums.computeIfAbsent(edge.text("to"), k -> new HashMap<>()).put(item, -1.0);
        }
        sums.remove("t");
        sums.forEach(
            (node, weights) ->
                limits.add(
                    node.equals("s")
                        ? new Limit(weights, least, total)
                        : new Limit(weights, 0, 0)));
      }
      default -> {
        limits.add(new Limit(money.apply(file.items()), least, total));
        set.objects("groups")
            .forEach(
                group ->
                    limits.add(
                        new Limit(money.apply(group.texts("items")), 0, group.number("max"))));
      }
    }
    return limits;
  }

  private static void assertKeeps(List<Limit> limits, Spec spec, double[] plan) {
    Map<String, Double> amounts = spec.items().label(plan);
    double slack = 1e-9 * spec.set().total();
    for (Limit limit : limits) {
      double sum =
          limit.weights().entrySet().stream()
              .mapToDouble(w -> w.getValue() * amounts.get(w.getKey()))
              .sum();
      assertThat(sum).as("%s", limit).isBetween(limit.min() - slack, limit.max() + slack);
    }
  }

  private static ExpressionsBasedModel program(List<Limit> limits, Items items) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    items.names().forEach(item -> model.addVariable().lower(0));
    for (Limit limit : limits) {
      Expression row =
          model
              .addExpression()
              .lower(limit.min() == -NONE ? null : (Double) limit.min())
              .upper(limit.max() == NONE ? null : (Double) limit.max());
      limit.weights().forEach((item, weight) -> row.set(items.indexOf(item), weight));
    }
    return model;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sets")
  void theOracleMatchesAnIndependentProgramColdAndWarm(String name, SpecFile file) {
    Spec spec = file.resolve();
    List<Limit> limits = limits(file);
    BiConsumer<double[], double[]> warm = spec.set().warmOracle();
    Random random = new Random(1);
    int d = spec.items().size();
    for (int n = 0; n < 40; n++) {
      // Zero, tied and seeded directions.
      double[] direction =
          n == 0
              ? new double[d]
              : n % 3 == 0
                  ? random.ints(d, -1, 2).asDoubleStream().toArray()
                  : random.doubles(d, -1, 2).toArray();
      ExpressionsBasedModel model = program(limits, spec.items());
      IntStream.range(0, d).forEach(i -> model.getVariable(i).weight(direction[i]));
      double best = model.maximise().getValue();
      for (BiConsumer<double[], double[]> oracle : List.of(warm, spec.set()::maximise)) {
        double[] answer = new double[d];
        oracle.accept(direction, answer);
        assertKeeps(limits, spec, answer);
        assertThat(Vectors.dot(direction, answer))
            .isCloseTo(best, within(1e-8 * spec.set().total()));
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sets")
  void lemmaOneHolds(String name, SpecFile file) {
    PlanSet set = file.resolve().set();
    Random random = new Random(2);
    int d = set.dimension();
    double size = set.total() / d;
    for (Projection.Kind kind : Projection.Kind.values()) {
      if (kind == Projection.Kind.POTENTIALS
          && !(set instanceof Polyhedron polyhedron && polyhedron.isGraph())) {
        continue;
      }
      for (int n = 0; n < 4; n++) {
        double[] metric = random.doubles(d, 0.5, 2).toArray();
        double epsilon = 0.01 * d * size * size;
        double[] x = set.even();
        double[] y0 =
            Arrays.stream(x).map(amount -> amount + 0.7 * size * random.nextGaussian()).toArray();
        double[] y = y0.clone();
        kind.on(set, Double.NaN, Integer.MAX_VALUE).apply(x, y, metric, epsilon);
        double[] worst = new double[d];
        set.maximise(
            IntStream.range(0, d).mapToDouble(i -> (y0[i] - y[i]) / metric[i]).toArray(), worst);
        assertThat(set.contains(x, 1e-9)).as("%s", kind).isTrue();
        assertThat(Vectors.squaredDistance(x, y, metric))
            .as("%s", kind)
            .isLessThanOrEqualTo(3 * epsilon);
        assertThat(Vectors.squaredDistance(y, worst, metric))
            .as("%s", kind)
            .isLessThanOrEqualTo(Vectors.squaredDistance(y0, worst, metric) + 1e-7 * epsilon);
      }
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sets")
  void everyPlanIsFeasibleAndNearsABestThatAnIndependentProgramConfirms(
      String name, SpecFile file) {
    Spec spec = file.resolve();
    List<Limit> limits = limits(file);
    ListLog log = OracleSets.demand(spec, 400, 1);
    Result result =
        Replay.inMemory(
            Playback.of(file, log),
            (block, rounds, agent, plan) -> assertKeeps(limits, spec, plan));
    assertThat(result.share()).isGreaterThan(0.97);

    // An item is the sum of its steps between sorted demands, each worth the rounds that reach it.
    ExpressionsBasedModel model = program(limits, spec.items());
    for (int i = 0; i < spec.items().size(); i++) {
      int item = i;
      double[] demands =
          log.list().stream().mapToDouble(round -> round.values()[item]).sorted().toArray();
      Expression sold = model.addExpression().upper(0).set(item, -1);
      for (int t = 0; t < demands.length; t++) {
        Variable step =
            model
                .addVariable()
                .lower(0)
                .upper(demands[t] - (t == 0 ? 0 : demands[t - 1]))
                .weight(demands.length - t);
        sold.set(step, 1);
      }
    }
    double best = model.maximise().getValue();
    assertThat(result.baselines().reward()).isCloseTo(best, withinPercentage(1e-4));
    assertThat(result.baselines().upperBound()).isBetween(best * (1 - 1e-9), best * 1.001);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sets")
  void guardsRestartsAndNetworksKeepPlansFeasible(String name, SpecFile file) {
    Spec spec =
        SpecFile.parse(
                "applied",
                file.with("guard.max_change", "0.01").with("algorithm.start", "zero").toJson())
            .resolve();
    List<Limit> limits = limits(file);
    Pages pages = new Pages.InMemory();
    Learner steady = Learner.inMemory(spec, "test", null);
    Learner restarted = Learner.create(spec, "test", pages, learner -> {}, 0);
    for (Round round : OracleSets.demand(spec, 25, 1).list()) {
      double[] before = steady.plan();
      steady.accept(Event.of(round.values()), 0);
      restarted.accept(Event.of(round.values()), 0);
      assertThat(Json.write(Records.fields(PublishedDecision.of(restarted.decision()))))
          .isEqualTo(Json.write(Records.fields(PublishedDecision.of(steady.decision()))));
      restarted.save();
      restarted = Learner.restore(spec, "test", pages, learner -> {});
      assertKeeps(limits, spec, steady.plan());
      assertThat(steady.plan())
          .containsExactly(before, within(0.01 * spec.set().total() * (1 + 1e-9)));
    }

    Replay.inMemory(
        Playback.of(file.with("network.agents", "3"), OracleSets.demand(spec, 30, 1)),
        (block, rounds, agent, plan) -> assertKeeps(limits, spec, plan));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sets")
  void everyRivalsPlansAreFeasible(String name, SpecFile file) {
    Spec spec = file.resolve();
    List<Limit> limits = limits(file);
    ListLog log = OracleSets.demand(spec, 6, 1);
    for (RivalName rival : RivalName.values()) {
      SpecFile fitting =
          rival.fits(spec)
              ? file
              : file.with(rival == RivalName.SEASONAL ? "forecast.seasons" : "network.agents", "2");
      new RivalTuner(Playback.of(fitting, log), null, RivalName.DEFAULT_WINDOW)
          .run(rival, (block, rounds, agent, plan) -> assertKeeps(limits, spec, plan));
    }
  }

  @Test
  void aRevisionToPotentialsAndBackKeepsWhatWasLearnt() {
    SpecFile cuts = OracleSets.flow(3, 3, 1);
    Spec spec = cuts.resolve();
    Learner learner = Learner.inMemory(spec, "test", null);
    List<SpecFile> revisions =
        List.of(
            cuts.with("algorithm.projection", "potentials"),
            cuts.with("algorithm.projection", "potentials").with("algorithm.step", "0.5"),
            cuts);
    for (SpecFile next : revisions) {
      OracleSets.demand(spec, 20, 1)
          .list()
          .forEach(round -> learner.accept(Event.of(round.values()), 0));
      double[] before = learner.plan();
      learner.accept(new Input.Revision(next.resolve()), 0);
      assertThat(learner.plan()).containsExactly(before, within(1e-6));
    }
  }

  @Test
  void potentialsAreRefusedOnOtherSetsAndLetTheServiceTakeTheLargestFlow() {
    assertThatThrownBy(
            () -> listed("{total: 9}").with("algorithm.projection", "potentials").resolve())
        .hasMessageContaining("only an assignment or a flow has potentials");
    SpecFile large = OracleSets.flow(11, 31, 1);
    assertThatThrownBy(() -> large.resolveNew(warning -> {}))
        .hasMessageContaining("algorithm.projection: potentials");
    assertThat(
            large
                .with("algorithm.projection", "potentials")
                .resolveNew(warning -> {})
                .items()
                .size())
        .isEqualTo(9672);
  }

  @Test
  void aRewardThatIsNotConcaveIsLearntOnAnAssignment() {
    SpecFile file = OracleSets.assignment(3, 4).with("reward.model", "facility");
    Result result =
        Replay.inMemory(
            Playback.of(file, OracleSets.demand(file.resolve(), 400, 1)), PlanSink.NONE);
    assertThat(result.share()).isBetween(0.95, 1.01);
    assertThat(result.baselines().even()).isLessThan(result.worst().reward());
  }
}
