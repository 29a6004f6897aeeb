package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.spec.internal.json.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastReplayTest {
  @TempDir Path directory;
  private final DatedLog log = new DatedLog(60);

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private Path spec(String name, int lead, boolean censored) throws IOException {
    return write(
        "spec.yaml",
        "{learner: s, set: {total: 70, spend: exactly}, reward: {model: demand, censored: %s}, algorithm: {every: day, name: %s}, forecast: {lead: %d}, log: {%s}}"
            .formatted(censored, name, lead, DatedLog.COLUMNS));
  }

  private Path logFile() throws IOException {
    return log.write(directory.resolve("log.csv"), DatedLog.FIRST);
  }

  private NavigableMap<Integer, List<Double>> plans(Path spec) throws IOException {
    Path plans = directory.resolve("plans.csv");
    Run.ok("replay", spec, logFile(), "--json", "--plans", plans);
    return DatedLog.plans(plans);
  }

  private Run small(String keys, String rows, Object... more) throws IOException {
    Path spec = write("small.yaml", "{learner: s, reward: {model: demand}, " + keys + "}");
    return Run.of(
        Stream.concat(Stream.of("replay", spec, write("small.csv", rows)), Stream.of(more))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "pobga,0,false",
    "pobga,2,false",
    "pobga,3,true",
    "rolling,2,false",
    "seasonal,7,false"
  })
  void noPlanUsesDemandThatCameAfterItWasFixed(String name, int lead, boolean censored)
      throws IOException {
    Path spec = spec(name, lead, censored);
    NavigableMap<Integer, List<Double>> before = plans(spec);
    assertThat(before).hasSize(log.days - DatedLog.MISSING.size()).doesNotContainKeys(9, 10, 23);
    // With a lead, a missing day lies between this day and the first that may use it.
    int from = 22;
    for (int day = from; day < log.days; day++) {
      log.demand[day] = new double[] {60, 1, 2};
    }
    NavigableMap<Integer, List<Double>> after = plans(spec);
    assertThat(after.headMap(from + lead, true)).isEqualTo(before.headMap(from + lead, true));
    int soon = after.higherKey(from + lead + (name.equals("seasonal") ? 6 : 0));
    assertThat(after.get(soon)).isNotEqualTo(before.get(soon));
  }

  @ParameterizedTest
  @CsvSource({"pobga,0", "pobga,2", "rolling,1", "seasonal,0"})
  void demandBeyondASellOutChangesNoPlan(String name, int lead) throws IOException {
    Path spec = spec(name, lead, true);
    NavigableMap<Integer, List<Double>> before = plans(spec);
    int raised = 0;
    for (int day : before.keySet()) {
      for (int i = 0; i < 3; i++) {
        if (log.demand[day][i] >= before.get(day).get(i)) {
          log.demand[day][i] += 40;
          raised++;
        }
      }
    }
    assertThat(raised).isGreaterThan(20);
    assertThat(plans(spec)).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"0,false,false", "0,true,false", "0,true,true", "2,true,false", "2,false,true"})
  void aClosedStoreOrAnEmptyDeliveryErasesNothing(int lead, boolean censored, boolean nothingComes)
      throws IOException {
    Path spec = spec("pobga", lead, censored);
    NavigableMap<Integer, List<Double>> usual = plans(spec);
    int closed = 52;
    if (nothingComes) {
      log.supply[closed] = 0;
    } else {
      log.room[closed][2] = "0";
      log.demand[closed][2] = 0;
    }
    NavigableMap<Integer, List<Double>> plans = plans(spec);
    assertThat(plans.get(closed).get(2)).isZero();
    int next = closed + lead + 1;
    for (int i = 0; i < 3; i++) {
      assertThat(plans.get(next).get(i))
          .isCloseTo(usual.get(next).get(i), within(0.02 * log.supply[next]));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pobga", "even", "start", "rolling", "seasonal", "obga", "mono-fw"})
  void everyPolicyKeepsEachRoundsLimits(String name) throws IOException {
    log.room[0][1] = "5";
    log.room[30][1] = "5";
    NavigableMap<Integer, List<Double>> plans = plans(spec(name, 1, false));
    plans.forEach(
        (day, plan) ->
            assertThat(plan.stream().mapToDouble(amount -> amount).sum())
                .isCloseTo(log.supply[day], within(1e-7)));
    assertThat(List.of(plans.get(0).get(1), plans.get(30).get(1))).allMatch(amount -> amount <= 5);
  }

  @Test
  void foresightIsTheCeilingWhereNoPlanIsFixed() throws IOException {
    Path spec = spec("pobga", 0, false);
    Fields json = Run.ok("replay", spec, logFile(), "--json").json();
    double sold =
        IntStream.range(0, log.days)
            .filter(day -> !DatedLog.MISSING.contains(day))
            .mapToDouble(day -> Math.min(log.supply[day], Arrays.stream(log.demand[day]).sum()))
            .sum();
    assertThat(json.object("foresight").number("reward")).isCloseTo(sold, within(1e-7));
    assertThat(json.map()).containsEntry("best_fixed", null);

    Path report = directory.resolve("report.html");
    String text =
        Run.ok("replay", spec, logFile(), "--report", report, "--sweep", "set.total=60,70").out();
    assertThat(text)
        .contains("times what rolling lost", "times what seasonal lost")
        .doesNotContain("NaN", "best fixed");
    assertThat(Files.readString(report))
        .contains("a seasonal optimiser", "of foresight")
        .doesNotContain("best fixed plan");
  }

  @Test
  void plansAreScoredUnderTheObjective() throws IOException {
    String rows = "a,b\n1,4\n2,4\n3,4\n10,4\n";
    // A unit of a pays while it sells in more than 60% of the rounds, so the best amount is 2.
    Fields json = small("set: {total: 20}, objective: {min_return: 0.6}", rows, "--json").json();
    assertThat(json.object("best_fixed").number("reward"))
        .isCloseTo(7 + 16 - 0.6 * 6 * 4, within(1e-6));
    assertThat(json.object("even").number("reward"))
        .isCloseTo(16 + 16 - 0.6 * 20 * 4, within(1e-9));

    // In packs of 3, foresight places 0, 3, 3 and 9 of a, and 3 of b.
    Fields packs =
        small(
                "set: {total: 30, unit: 3}, objective: {leftover_cost: 1}, forecast: {}",
                rows,
                "--json")
            .json();
    assertThat(packs.object("foresight").number("reward"))
        .isCloseTo(0 + 1 + 3 + 9 + 4 * 3, within(1e-9));
  }

  @Test
  void aWideLogGivesOneColumnToAllItemsOrOneToEach() throws IOException {
    Path plans = directory.resolve("plans.csv");
    Run run =
        small(
            "set: {total: 10, spend: exactly}, forecast: {}, log: {time: day, total: t, max: {b:"
                + " cap}, features: [holiday]}",
            "day,a,b,t,cap,holiday\n2021-01-04,5,5,8,1,true\n2021-01-05,5,5,,0,\n",
            "--plans",
            plans);
    assertThat(run.err()).contains("algorithm.every: day");
    assertThat(Files.readAllLines(plans).get(0)).isEqualTo("block,rounds,time,a,b");
    assertThat(DatedLog.plans(plans).get(0).get(0)).isCloseTo(7, within(1e-9));
    assertThat(DatedLog.plans(plans).get(1).get(0)).isCloseTo(10, within(1e-9));
  }

  @Test
  void anOutlookIsNotSummedAndMayNotDiffer() throws IOException {
    String keys = "set: {total: 10, min: 1}, log: {time: day, item: store, total: t}";
    String rows = "day,store,t\n2021-01-04,a,2\n2021-01-04,a,\n2021-01-04,b,2\n";
    assertThat(small(keys, rows, "--json").json().object("foresight").number("reward"))
        .isEqualTo(2);
    assertThat(small(keys, rows + "2021-01-04,b,3\n").err()).contains("line 5", "line 2 gives 2");
    assertThat(small(keys, rows + "2021-01-05,b,1\n").err())
        .contains("small.csv, line 5", "2021-01-05 cannot be met");
    assertThat(small(keys, rows + "2021-01-05,b,many\n").err()).contains("line 5", "log.total");
  }

  @Test
  void anOutlookFileWinsOverTheLogForEachLearner() throws IOException {
    Path outlook = write("outlook.csv", "time,learner,total\n2021-01-05,y,1\n");
    Fields json =
        small(
                "set: {total: 10}, forecast: {}, algorithm: {every: day}, log: {time: day, learner:"
                    + " p, total: t}",
                """
                day,p,a,t
                2021-01-04,x,9,4
                2021-01-04,y,9,4
                2021-01-05,x,9,5
                2021-01-05,y,9,5
                """,
                "--json",
                "--outlook",
                outlook)
            .json();
    assertThat(json.objects("learners"))
        .extracting(each -> each.object("foresight").number("reward"))
        .containsExactly(9.0, 5.0);
    assertThat(json.object("foresight").number("reward")).isEqualTo(14);
  }

  @Test
  void seasonalIsNoRivalOfASpecWithoutTheNewKeys() throws IOException {
    String keys = "set: {total: 10}, algorithm: {every: day}, log: {time: day}";
    String rows = "day,a,b\n2021-01-04,5,5\n2021-01-05,5,5\n";
    assertThat(small(keys, rows, "--compare", "all").out())
        .contains("rolling")
        .doesNotContain("seasonal", "foresight");
    assertThat(small(keys, rows, "--compare", "seasonal").err()).contains("it needs seasons");
  }

  @Test
  void aHistoryOfSalesWithoutStockCountsAsDemandWithAWarning() throws IOException {
    Path history = log.write(directory.resolve("history.csv"), DatedLog.FIRST.minusDays(70));
    Path spec = spec("pobga", 0, true);
    Path sales =
        write("sales.yaml", Files.readString(spec).replace("log: {", "log: {censored: true, "));
    Run pretrained = Run.ok("replay", sales, logFile(), "--json", "--history", history);
    assertThat(pretrained.err()).contains("count as demand");
    assertThat(pretrained.result().number("loss"))
        .isLessThan(0.7 * Run.ok("replay", sales, logFile(), "--json").result().number("loss"));
  }
}
