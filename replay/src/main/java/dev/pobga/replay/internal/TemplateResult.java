package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNullElse;

import dev.pobga.core.internal.Boosting;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a template did on a log: the sums over its learners, and a little about each. */
public final class TemplateResult {
  /**
   * One learner.
   *
   * @param name its name
   * @param rounds its rounds
   * @param reward what the spec's own algorithm earned; NaN if there is no score
   * @param share that over what its best fixed plan earns
   * @param gain that less what its starting plan earns
   */
  public record Member(String name, long rounds, double reward, double share, double gain) {}

  /** One algorithm's sums. A network adds its worst agent's reward, and all its agents' counts. */
  public static final class Sum {
    private final String name;
    private final double[] nextPlan;
    private int learners;
    private double reward;
    private long blocks;
    private long projections;
    private double seconds;
    private LearnerCounts tally = LearnerCounts.NONE;

    private Sum(String name, int items) {
      this.name = name;
      nextPlan = new double[items];
    }

    public String name() {
      return name;
    }

    public double reward() {
      return reward;
    }

    public LearnerCounts tally() {
      return tally;
    }
  }

  private final String name;
  private final Items items;
  private final List<Member> members = new ArrayList<>();
  private final Map<String, Sum> sums = new LinkedHashMap<>();

  /** Each learner's JSON, as text because that takes a fraction of the memory. */
  private final List<String> objects = new ArrayList<>();

  private @Nullable Baselines yardstick;
  private @Nullable String note;
  private boolean modelBased;
  private long rounds;
  private long skippedRows;

  TemplateResult(String name, List<String> items, long strayRows) {
    this.name = name;
    this.items = new Items(items);
    skippedRows = strayRows;
  }

  /** Adds a learner's results, the spec's own first, with its JSON if that is wanted. */
  void add(List<Result> results, @Nullable String json) {
    Result own = results.get(0);
    int[] positions = own.spec().items().positionsIn(items);
    Baselines its = own.yardstick();
    double reward = own.worst().reward();
    double gain = its == null ? Double.NaN : reward - its.start();
    members.add(new Member(own.spec().learner(), own.rounds(), reward, own.share(), gain));
    rounds += own.rounds();
    skippedRows += own.skippedRows();
    note = own.note();
    modelBased = own.fitted() != null;
    if (its != null) {
      Baselines old =
          requireNonNullElse(yardstick, new Baselines(new double[items.size()], 0, 0, 0, 0));
      addTo(old.plan(), positions, its.plan());
      yardstick =
          new Baselines(
              old.plan(),
              old.reward() + its.reward(),
              old.upperBound() + its.upperBound(),
              old.even() + its.even(),
              old.start() + its.start());
    }
    for (Result each : results) {
      Sum sum = sums.computeIfAbsent(each.entrant().name(), key -> new Sum(key, items.size()));
      sum.learners++;
      sum.reward += each.worst().reward();
      sum.blocks += each.worst().blocks();
      sum.projections += each.entrant().projections();
      sum.seconds += each.seconds();
      sum.tally = sum.tally.plus(each.tally());
      addTo(sum.nextPlan, positions, each.worst().nextPlan());
    }
    if (json != null) {
      objects.add(json);
    }
  }

  private static void addTo(double[] total, int[] positions, double[] plan) {
    for (int i = 0; i < plan.length; i++) {
      total[positions[i]] += plan[i];
    }
  }

  public String name() {
    return name;
  }

  /** How many items the learners have between them. */
  public int items() {
    return items.size();
  }

  public long rounds() {
    return rounds;
  }

  public long skippedRows() {
    return skippedRows;
  }

  public List<Member> members() {
    return members;
  }

  /** The algorithms that ran for every learner, the spec's own first. */
  public List<Sum> sums() {
    return sums.values().stream().filter(sum -> sum.learners == members.size()).toList();
  }

  /** The sum of the learners' yardsticks; null if there is no score. */
  public @Nullable Baselines yardstick() {
    return yardstick;
  }

  public @Nullable String note() {
    return note;
  }

  public @Nullable String verdict() {
    Sum own = sums().get(0);
    return yardstick == null ? null : yardstick.verdict(own.name, own.reward);
  }

  /** Prints one line of JSON: a single learner's fields holding the sums, and then each learner. */
  public void printJson(Map<String, @Nullable Object> extras, PrintWriter out) {
    String head =
        Json.write(
            Json.object(
                "learner",
                name,
                "rounds",
                rounds,
                "items",
                items.size(),
                "skipped_rows",
                skippedRows,
                "best_fixed",
                yardstick == null ? null : yardstick.toJson(items),
                "even",
                yardstick == null ? null : yardstick.scoreOf(yardstick.even()),
                "start",
                yardstick == null ? null : yardstick.scoreOf(yardstick.start()),
                "verdict",
                verdict(),
                "results",
                sums().stream().map(this::toJson).toList(),
                "model_based",
                modelBased,
                "fit",
                null,
                "note",
                note));
    out.append(head, 0, head.length() - 1).append(",");
    extras.forEach((key, value) -> out.append(Json.write(key) + ":" + Json.write(value) + ","));
    out.append("\"learners\":[");
    for (int i = 0; i < objects.size(); i++) {
      out.append(i == 0 ? "" : ",").append(objects.get(i));
    }
    out.println("]}");
  }

  private Map<String, @Nullable Object> toJson(Sum sum) {
    double best = yardstick == null ? Double.NaN : yardstick.reward();
    return Json.object(
        "name",
        sum.name,
        "reward",
        sum.reward,
        "share",
        yardstick == null ? null : yardstick.share(sum.reward),
        "regret",
        best - sum.reward,
        "alpha_regret",
        Boosting.ALPHA * best - sum.reward,
        "blocks",
        sum.blocks,
        "gradients",
        sum.tally.used(),
        "oracle_calls",
        sum.tally.oracleCalls(),
        "messages",
        sum.tally.messages(),
        "clipped",
        sum.tally.clipped(),
        "cut_short",
        sum.tally.cutShort(),
        "next_plan",
        items.label(sum.nextPlan),
        "projections",
        sum.projections,
        "tuned_step",
        null,
        "note",
        null,
        "seconds",
        sum.seconds);
  }
}
