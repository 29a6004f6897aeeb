package dev.pobga.logs.internal.playback;

import static dev.pobga.logs.internal.playback.Exports.HEADER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportsTest {
  private static final String REPLACE = "reports: {mode: replace}, log: {COLUMNS}";
  private static final String MATURE = "reports: {mode: replace, matures: 3d}, log: {COLUMNS}";

  @TempDir Path folder;
  private Exports exports;

  @BeforeEach
  void start() {
    exports = new Exports(folder);
  }

  private void threeMornings() {
    exports
        .with("2.csv", HEADER + "2026-03-01,a,1,10\n2026-03-01,b,2,20\n")
        .with("3.csv", HEADER + "2026-03-01,a,1,11\n2026-03-02,a,3,30\n2026-03-02,b,4,40\n")
        .with("4.csv", HEADER + "2026-03-01,b,2,22\n2026-03-02,a,3,33\n2026-03-03,a,5,50\n");
  }

  @Test
  void aRowThatIsLeftOutKeepsItsFigures() {
    threeMornings();
    assertThat(exports.rounds(REPLACE)).containsExactly("11 22 / 1 2", "33 40 / 3 4", "50 ? / 5 0");
    assertThat(exports.events(REPLACE))
        .containsExactly(
            "1 at 4: a=11 b=22 / a=1 b=2", "2 at 4: a=33 b=40 / a=3 b=4", "3 at 4: a=50 / a=5");
    assertThat(exports.warnings).isEmpty();
  }

  @Test
  void eachReportComesBeforeThePlanOfItsDay() {
    threeMornings();
    assertThat(exports.told(MATURE, false))
        .containsExactly(
            "plan 1",
            "1 at 2: a=10 b=20 / a=1 b=2",
            "plan 2",
            "2 at 3: a=30 b=40 / a=3 b=4",
            "1 at 3: a=11 / a=1",
            "plan 3",
            "3 at 4: a=50 / a=5",
            "1 at 4: b=22 / b=2",
            "2 at 4: a=33 / a=3",
            "plan 4");
  }

  @Test
  void onlyAHistoryHasWhatWasReportedAfterItsEnd() {
    exports.with(
        "1.csv",
        "day,campaign,cost,revenue,at\n2026-03-01,a,1,12,2026-03-09 06:00\n2026-03-01,a,1,10,\n");
    String keys = MATURE.replace("COLUMNS", "COLUMNS, reported: at");
    assertThat(exports.told(keys, false)).containsExactly("plan 1", "1 at 2: a=10 / a=1", "plan 2");
    assertThat(exports.told(keys, true)).endsWith("1 at 9: a=12 / a=1", "plan 2");
  }

  @Test
  void aReportThatWouldBeTooLateComesEarlier() {
    exports
        .with("1.csv", HEADER + "2026-03-01,a,1,10\n")
        .with("2.csv", HEADER + "2026-03-01,a,1,11\n2026-03-09,a,1,90\n");
    assertThat(exports.told("algorithm: {every: day, late_blocks: 3}, " + MATURE, false))
        .containsSequence("plan 3", "1 at 10: a=11 / a=1", "plan 4");
  }

  @Test
  void rowsThatDifferInTimeOrTextAreSummed() {
    String header = "day,campaign,ad set,Ad ID,clicks,CTR,cost,revenue\n";
    exports
        .with(
            "1.csv",
            header
                + "2026-03-01,a,x,7,5,1%,1,10\n"
                + "2026-03-01,a,y,7,5,2%,2,20\n"
                + "2026-03-01,a,y,8,5,2%,4,40\n"
                + "2026-03-01 09:00,a,x,7,5,1%,8,80\n")
        .with("2.csv", header + "01.03.2026,a,x,7,6,3%,1,15\n2026-03-02,a,x,7,5,1%,1,1\n");
    assertThat(exports.events(MATURE))
        .startsWith("1 at 2: a=150 / a=15")
        .contains("1 at 3: a=155 / a=15");
    assertThat(exports.warnings).isEmpty();
  }

  @Test
  void aColumnOfTextMayStartBlank() {
    exports.with(
        "1.csv", "day,campaign,set,cost,revenue\n2026-03-01,a,,1,10\n2026-03-01,a,y,2,20\n");
    assertThat(exports.rounds(REPLACE)).containsExactly("30 / 3");
  }

  @Test
  void anExportWithANewColumnOfTextStillReplaces() {
    exports
        .with("1.csv", HEADER + "2026-03-01,a,3,30\n")
        .with("2.csv", "day,campaign,set,cost,revenue\n2026-03-01,a,x,1,11\n2026-03-01,a,y,2,22\n");
    assertThat(exports.rounds(REPLACE)).containsExactly("33 / 3");
  }

  @Test
  void aColumnThatChangesBetweenExportsGetsAWarning() {
    String header = "day,campaign,status,cost,revenue\n";
    exports
        .with("1.csv", header + "2026-03-01,a,on,1,10\n")
        .with("2.csv", header + "2026-03-01,a,off,1,11\n2026-03-02,a,off,1,1\n");
    assertThat(exports.rounds(REPLACE)).startsWith("21 / 2");
    assertThat(exports.warnings).singleElement().asString().contains("'status'", "line 2 of");
  }

  @Test
  void partsOfASumThatNothingTellsApartGetAWarning() {
    exports.with("1.csv", HEADER + "2026-03-01,a,1,10\n2026-03-01,a,2,20\n");
    assertThat(exports.rounds(REPLACE)).containsExactly("20 / 2");
    assertThat(exports.warnings).singleElement().asString().contains("line 2 and line 3");
  }

  @Test
  void addedRepeatsAndBlankOutcomesGetWarnings() {
    exports.with("1.csv", HEADER + "2026-03-01,a,1,10\n2026-03-01,b,2, --\n2026-03-01,a,1,10\n");
    assertThat(exports.rounds("log: {COLUMNS}")).containsExactly("20 ? / 2 2");
    assertThat(exports.warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("reports.blank", "line 3"),
            second -> assertThat(second).contains("reports.mode", "line 4"));
    exports.warnings.clear();
    assertThat(exports.rounds("reports: {mode: replace, blank: zero}, log: {COLUMNS}"))
        .containsExactly("10 0 / 1 2");
    assertThat(exports.warnings).isEmpty();
  }

  @Test
  void addedReportsAreIncrements() {
    exports.with(
        "1.csv",
        "day,campaign,cost,revenue,at\n2026-03-01,a,,3,2026-03-03\n2026-03-01,a,1,10,2026-03-02\n");
    String keys = "reports: {matures: 3d}, log: {COLUMNS, reported: at}";
    assertThat(exports.rounds(keys)).containsExactly("13 / 1");
    assertThat(exports.events(keys)).containsExactly("1 at 2: a=10 / a=1", "1 at 3: a=3 / a=0");
    assertThat(exports.warnings).isEmpty();
  }

  @Test
  void aRestatedOutlookTakesTheLaterValue() {
    String header = "day,campaign,cost,revenue,supply\n";
    exports
        .with("1.csv", header + "2026-03-01,a,1,10,50\n2026-03-01,b,1,10,50\n")
        .with("2.csv", header + "2026-03-01,a,1,10,60\n");
    List<Double> totals = new ArrayList<>();
    try (Playback playback = exports.open(REPLACE.replace("COLUMNS", "COLUMNS, total: supply"))) {
      playback.log().forEach(round -> totals.add(round.outlook().total()));
    }
    assertThat(totals).containsExactly(60.0);
  }

  @Test
  void aTotalIsOfAllTheItemsInEitherLayout() {
    threeMornings();
    assertThat(exports.events("feedback: totals, " + MATURE))
        .contains("1 at 2: 30 / a=1 b=2", "1 at 3: 31 / a=1 b=2", "1 at 4: 33 / a=1 b=2");
    exports.showsBudgets = true;
    String header = "day,a,b,a0,b0,revenue\n";
    exports
        .with("2.csv", header + "2026-03-01,1,2,3,4,\n")
        .with("3.csv", header + "2026-03-01,1,2,3,4,9\n2026-03-02,1,1,1,,5\n")
        .with("4.csv", header);
    assertThat(
            exports.events(
                "feedback: totals, reports: {mode: replace, matures: 3d, blank: zero}, log: {time:"
                    + " day, value: revenue, spent: [a, b], planned: [a0, b0]}"))
        .containsExactly(
            "1 at 2: 0 / a=1 b=2 of a=3 b=4",
            "2 at 3: 5 / a=1 b=1 of a=1 b=1",
            "1 at 3: 9 / a=1 b=2 of a=3 b=4");
  }

  @Test
  void spendStandsInForBudgetsOnlyWhereCurvesAreSolved() {
    exports.showsBudgets = true;
    exports.with(
        "1.csv", "day,campaign,budget,cost,revenue\n2026-03-01,a,5,4,10\n2026-03-01,b,,2,20\n");
    assertThat(exports.events("forecast: {}, log: {COLUMNS, planned: budget}"))
        .containsExactly("1: a=10 b=20 / a=4 b=2 of a=5 b=2");
    assertThat(exports.events("forecast: {}, log: {COLUMNS}"))
        .containsExactly("1: a=10 b=20 / a=4 b=2 of a=4 b=2");
    assertThat(exports.events("log: {COLUMNS, max: budget}"))
        .containsExactly("1: a=10 b=20 / a=4 b=2");
  }

  @Test
  void anEventReplacesOnlyWhatItNames() {
    exports.showsBudgets = true;
    exports
        .with(
            "1.jsonl",
            "{\"time\": \"2026-03-01T08:00:00Z\", \"values\": {\"a\": 1, \"b\": 2}, \"spent\":"
                + " {\"a\": 3, \"b\": 4}, \"planned\": {\"a\": 5}}\n")
        .with(
            "2.jsonl",
            "{\"time\": \"2026-03-01T09:00:00Z\", \"reported\": \"2026-03-03T00:00:00Z\","
                + " \"values\": {\"b\": 7}}\n");
    assertThat(exports.events("reports: {mode: replace, matures: 3d}"))
        .containsExactly("1 at 2: a=1 b=2 / a=3 b=4 of a=5 b=4", "1 at 3: b=7 / b=4 of b=4");
    exports.with("2.jsonl", "{\"time\": \"2026-03-02T09:00:00Z\", \"values\": {\"b\": 7}}\n");
    assertThat(exports.events("reports: {mode: replace}")).endsWith("2 at 3: b=7");
  }

  @Test
  void aTemplatesLearnersAreRestatedApart() {
    exports
        .with("1.csv", "day,shop,a\n2026-03-01,x,1\n2026-03-01,y,2\n")
        .with("2.csv", "day,shop,a\n2026-03-01,y,\n2026-03-02,x,3\n");
    SpecFile spec =
        Exports.spec(
            "reward: {model: demand}, reports: {mode: replace}, log: {time: day, learner: shop}");
    try (Learners all =
        Learners.open(
            spec,
            LogFiles.find(List.of(folder.toString()), List.of(), exports.warnings::add),
            exports.warnings::add)) {
      assertThat(Exports.rounds(all.play(0, exports.warnings::add))).containsExactly("1", "3");
      assertThat(Exports.rounds(all.play(1, exports.warnings::add))).containsExactly("0");
    }
  }

  /** Against a map that takes each row in turn. */
  @Test
  void theLastRowOfEachKeyStands() {
    Random random = new Random(1);
    Map<String, Integer> last = new HashMap<>();
    for (int file = 0; file < 9; file++) {
      StringBuilder text =
          new StringBuilder("day,campaign,set,cost,revenue\n2026-03-05,c0,-,0,0\n");
      for (int row = 0; row < 200; row++) {
        String key =
            "2026-03-0%d,c%d,s%d"
                .formatted(1 + random.nextInt(4), random.nextInt(3), random.nextInt(40));
        last.put(key, random.nextInt(1000));
        text.append(key).append(",1,").append(last.get(key)).append('\n');
      }
      exports.with(file + ".csv", text.toString());
    }
    double[][] expected = new double[4][3];
    last.forEach((key, value) -> expected[key.charAt(9) - '1'][key.charAt(12) - '0'] += value);
    List<double[]> actual = new ArrayList<>();
    try (Playback playback = exports.open(REPLACE)) {
      playback.log().forEach(round -> actual.add(round.values().clone()));
    }
    assertThat(actual.subList(0, 4)).containsExactly(expected);
  }
}
