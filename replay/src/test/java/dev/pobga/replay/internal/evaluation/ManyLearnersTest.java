package dev.pobga.replay.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManyLearnersTest {
  private static final String HEADER = "date,product,store,units,stock,region,week";
  private static final List<String> PRODUCTS = List.of("a@b/c", "green tea", "茶");
  private static final String LONG = "time: date, item: store, value: units";
  private static final String DEMAND = "reward: {model: demand}";

  @TempDir private Path folder;

  /** Shuffled rows, in which each product has other stores and days. */
  private static List<String> rows(int days) {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>();
    for (int p = 0; p < PRODUCTS.size(); p++) {
      for (int day = p; day < days; day++) {
        for (int store = p; store < p + 3; store++) {
          rows.add(
              "%s,%s,s%d,%d,%d,%d,w%d"
                  .formatted(
                      LocalDate.of(2024, 1, 1).plusDays(day),
                      PRODUCTS.get(p),
                      store,
                      random.nextInt(3 + 4 * store),
                      1 + random.nextInt(9),
                      1 + random.nextInt(2),
                      day / 7));
        }
      }
    }
    Collections.shuffle(rows, random);
    return rows;
  }

  private Path log(String name, List<String> rows) throws IOException {
    return Files.writeString(folder.resolve(name), HEADER + "\n" + String.join("\n", rows));
  }

  private Path spec(String learner, String keys, String log) throws IOException {
    return Files.writeString(
        folder.resolve("spec.yaml"),
        "{learner: '%s', set: {total: 12}, %s, log: {%s}}".formatted(learner, keys, log));
  }

  private Path template(String keys, String log) throws IOException {
    return spec("stock", keys, log + ", learner: product");
  }

  private static String timeless(Fields fields) {
    Map<String, Object> map = new LinkedHashMap<>(fields.map());
    map.remove("value");
    return Json.write(map).replaceAll("\"seconds\":[^,}]*", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        DEMAND + "|" + LONG,
        DEMAND + ", items: [s2, s3]|" + LONG,
        DEMAND + "|time: date, item: store, period: week",
        DEMAND + "|round: week, item: store, value: units",
        DEMAND + "|time: date, items: [units, stock]",
        DEMAND + ", network: {agents: 2, mode: sync}|" + LONG + ", agent: region",
        DEMAND + ", algorithm: {every: week}|" + LONG,
        "feedback: rewards|" + LONG + ", spent: stock",
        "feedback: totals|" + LONG + ", spent: stock",
        "feedback: gradients|" + LONG
      })
  void eachLearnerIsAsIfItsRowsWereALog(String keys, String columns) throws IOException {
    List<String> rows = rows(40);
    Fields all = new TestReplay(template(keys, columns), log("all.csv", rows)).json();
    List<Fields> learners = all.objects("learners");
    assertThat(learners.stream().map(each -> each.text("value"))).isEqualTo(PRODUCTS);
    for (Fields each : learners) {
      Path own =
          log("own.csv", rows.stream().filter(row -> row.contains(each.text("value"))).toList());
      Fields alone = new TestReplay(spec(each.text("learner"), keys, columns), own).json();
      assertThat(timeless(each)).isEqualTo(timeless(alone));
    }
    for (String count : List.of("rounds", "skipped_rows")) {
      assertThat(all.whole(count))
          .isEqualTo(learners.stream().mapToLong(each -> each.whole(count)).sum());
    }
  }

  @Test
  void rivalsAreSummed() throws IOException {
    Path spec = template(DEMAND, LONG);
    Path log = log("all.csv", rows(20));
    Fields all = new TestReplay(spec, log).compare("rolling,oga").json();
    assertThat(all.objects("results").stream().map(each -> each.text("name")))
        .containsExactly("pobga", "rolling", "oga");
    List<ToDoubleFunction<Fields>> figures =
        List.of(
            each -> each.object("best_fixed").number("reward"),
            each -> each.objects("results").get(0).number("reward"),
            each -> each.objects("results").get(2).number("regret"));
    for (ToDoubleFunction<Fields> figure : figures) {
      assertThat(figure.applyAsDouble(all))
          .isCloseTo(all.objects("learners").stream().mapToDouble(figure).sum(), within(1e-9));
    }
    assertThat(List.of(all.whole("rounds"), all.whole("items"))).containsExactly(57L, 5L);
  }

  @Test
  void plansComeLearnerByLearnerHoweverLongTheyAre() throws IOException {
    Path plans = folder.resolve("plans.csv");
    new TestReplay(template(DEMAND, LONG), log("all.csv", rows(7000))).plans(plans).run();
    List<String> lines = Files.readAllLines(plans);
    assertThat(lines).hasSize(1 + 7000 + 6999 + 6998);
    assertThat(lines.get(0)).isEqualTo("learner,block,rounds,s0,s1,s2,s3,s4");
    assertThat(lines.get(1)).isEqualTo("stock.a~40b~2Fc,1,1,4.0,4.0,4.0,,");
    assertThat(lines.get(7001)).isEqualTo("stock.green tea,1,1,,4.0,4.0,4.0,");
    assertThat(lines.stream().skip(1).map(line -> line.split(",", 2)[0]).toList()).isSorted();
  }

  @Test
  void eachLearnerIsPretrainedOnItsOwnHistory() throws IOException {
    List<String> rows = rows(30);
    List<String> tea = rows.stream().filter(row -> row.contains("green tea")).toList();
    Path history = log("tea.csv", tea);
    TestReplay replay =
        new TestReplay(template(DEMAND, LONG), log("all.csv", rows)).history(history);
    Fields all = replay.json();
    assertThat(replay.warnings)
        .anyMatch(each -> each.contains("(for 'a@b/c') and 1 more: the history has no rows"));
    Path alone = spec("stock.green tea", DEMAND, LONG);
    assertThat(timeless(all.objects("learners").get(1)))
        .isEqualTo(timeless(new TestReplay(alone, history).history(history).json()));
  }

  @Test
  void aMistakeNamesItsLearner() throws IOException {
    Path spec = template(DEMAND, LONG);
    assertThat(refusal(spec, "2025-01-01,茶,s2,-4")).contains("learner 'stock.茶'", "comes to -4");
    assertThat(refusal(spec, "2025-01-01,茶,s2,lots")).contains("'lots'", "for '茶'");
    assertThat(refusal(spec, "2025-01-01,,s2,4")).contains("the learner is blank");
    assertThat(refusal(template(DEMAND + ", algorithm: {start: {s0: 1}}", LONG), ""))
        .contains("learner 'stock.green tea'", "list 'items'");
    assertThat(refusal(template(DEMAND + ", algorithm: {block: 0}", LONG), ""))
        .contains("algorithm.block")
        .doesNotContain("learner '");
  }

  private String refusal(Path spec, String row) throws IOException {
    List<String> rows = rows(5);
    rows.add(row);
    return new TestReplay(spec, log("bad.csv", rows)).refusal();
  }

  @Test
  void aReportAndASweepHoldTheSums() throws IOException {
    Path log = log("log.csv", rows(40));
    TestReplay replay =
        new TestReplay(template(DEMAND, LONG), log).report().sweep("algorithm.block=1,5");
    Fields result = replay.json();
    double reward = result.objects("results").get(0).number("reward");
    Fields gain = result.object("report").objects("gains").get(0);
    assertThat(gain.number("gain"))
        .isCloseTo(reward - result.object("start").number("reward"), within(1e-6));
    Fields trial = result.object("sweep").objects("trials").get(0);
    assertThat(trial.number("reward")).isCloseTo(reward, within(1e-6));
    assertThat(replay.run().report().toHtml()).contains("3 learners", "stock.green tea");
  }

  @Test
  void eventsInJsonLinesAreSplitToo() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.jsonl"),
            "{\"product\": \"a\", \"values\": {\"x\": 3, \"y\": 1}}\n{\"product\": \"b\", \"values\": {\"x\": 1}}\n"
                .repeat(4));
    Fields result = new TestReplay(spec("stock", DEMAND, "learner: product"), log).json();
    assertThat(result.objects("learners"))
        .extracting(each -> each.object("best_fixed").number("reward"))
        .containsExactly(16.0, 4.0);
  }
}
