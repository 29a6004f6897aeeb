package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandTest {
  private static final String SPEC =
      """
      learner: shop
      set: {total: 100, spend: exactly}
      reward: {model: demand}
      algorithm: {every: day}
      forecast: {}
      log: {time: day}
      """;

  @TempDir private Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static String rows(String header, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  /** Day 0 is Monday, 1 January 2024. */
  private static LocalDate day(int i) {
    return LocalDate.of(2024, 1, 1).plusDays(i);
  }

  private static long startOf(int day) {
    return day(day).atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
  }

  /** Twelve weeks, up to Sunday 24 March, in which demand moves from a to b at weekends. */
  private Path weeks() throws IOException {
    return write("log.csv", rows("day,a,b", 84, i -> day(i) + (i % 7 < 5 ? ",80,20" : ",20,80")));
  }

  private static List<PublishedDecision> decisions(Run run) {
    return run.out().lines().map(line -> PublishedDecision.decode(line.getBytes(UTF_8))).toList();
  }

  private static PublishedDecision decision(Run run) {
    assertThat(decisions(run)).hasSize(1);
    return decisions(run).get(0);
  }

  @Test
  void itPlansTheDayAfterTheLogTheLeadOrTheDayThatIsAsked() throws IOException {
    Path spec = write("spec.yaml", SPEC);
    Run next = Run.ok("plan", spec, weeks(), "--json");
    assertThat(decision(next).period()).isEqualTo(startOf(84));
    assertThat(decision(next).amounts().get("a")).isBetween(72.0, 88.0);
    assertThat(Run.ok("plan", spec, weeks(), "--json")).isEqualTo(next);

    PublishedDecision saturday =
        decision(Run.ok("plan", spec, weeks(), "--json", "--for", "2024-03-30 14:00"));
    assertThat(saturday.period()).isEqualTo(startOf(89));
    assertThat(saturday.amounts().get("a")).isBetween(12.0, 28.0);

    Path early = write("lead.yaml", SPEC.replace("forecast: {}", "forecast: {lead: 5}"));
    PublishedDecision led = decision(Run.ok("plan", early, weeks(), "--json"));
    assertThat(led.period()).isEqualTo(startOf(89));
    assertThat(led.amounts().get("a")).isBetween(12.0, 28.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"steady", "stock", "kitchen", "traffic", "drivers"})
  void itEndsOnReplaysNextPlan(String example) {
    Path spec = Run.example(example + ".yaml");
    Path log = Run.example(example + ".csv");
    assertThat(decision(Run.ok("plan", spec, log, "--json")).amounts())
        .isEqualTo(Run.ok("replay", spec, log, "--json").result().numbers("next_plan"));
  }

  @Test
  void aNetworkHasAPlanForEachAgent() throws IOException {
    String text = Files.readString(Run.example("steady.yaml")) + "network: {agents: 3}\n";
    assertThat(
            decisions(Run.ok("plan", write("n.yaml", text), Run.example("steady.csv"), "--json")))
        .extracting(PublishedDecision::learner)
        .containsExactly("stock@1", "stock@2", "stock@3");
  }

  @Test
  void aLogOfSpendGivesTheBestPlanOfItsCurvesAtOnce() throws IOException {
    Path spec =
        write(
            "ads.yaml",
            """
            learner: ads
            feedback: rewards
            set: {total: 100}
            algorithm: {block: 50}
            log: {time: day, item: channel, spent: cost, value: revenue}
            """);
    IntFunction<String> row =
        i -> {
          int cost = 10 + i * 37 % 80;
          double revenue = (i % 2 == 0 ? 30 : 10) * Math.sqrt(cost);
          return day(i / 2) + ",c" + i % 2 + "," + cost + "," + revenue;
        };
    Path log = write("ads.csv", rows("day,channel,cost,revenue", 60, row));
    // The best plan for these curves gives c0 nine times as much as c1.
    assertThat(decision(Run.ok("plan", spec, log, "--json")).base().get("c0")).isGreaterThan(75);
  }

  @ParameterizedTest
  @ValueSource(strings = {"forecast: {}", ""})
  void anOutlookSetsTheRoundsLimits(String forecast) throws IOException {
    Path spec = write("spec.yaml", SPEC.replace("forecast: {}", forecast));
    Path ahead = write("ahead.csv", "time,item,total,max\n2024-03-27,a,60,0\n");
    Run run = Run.ok("plan", spec, weeks(), "--outlook", ahead, "--for", "2024-03-27");
    assertThat(run.out())
        .startsWith("shop: the plan for Wednesday 2024-03-27, learnt from 84 rounds up to Sunday")
        .containsPattern("\na +0(\\.00)? .* closed\n")
        .containsPattern("\nb +60(\\.00)? ")
        .contains("The whole budget of 60 is spent.");
    assertThat(run.err()).isEmpty();
    assertThat(Run.ok("plan", spec, weeks(), "--outlook", ahead).err())
        .contains("no outlook is for 2024-03-25");
  }

  @Test
  void pastOutlooksTeachWhatAFeatureDoes() throws IOException {
    Path log =
        write("log.csv", rows("day,a,b", 120, i -> day(i) + (i % 5 == 0 ? ",60" : ",30") + ",50"));
    Path ahead = write("ahead.csv", rows("time,item,sale", 25, i -> day(5 * i) + ",a,1"));
    Run run = Run.ok("plan", write("spec.yaml", SPEC), log, "--outlook", ahead);
    assertThat(run.out())
        .containsPattern("\na .* sale \\+(8\\d|9\\d|10\\d)%\n")
        .doesNotContainPattern("\nb .*sale");
    assertThat(run.err()).doesNotContain("no effect");
  }

  @Test
  void aFeatureThatCannotMoveThePlanIsReported() throws IOException {
    Path ahead = write("ahead.csv", "time,sale\n2024-03-25,1\n");
    assertThat(Run.ok("plan", write("spec.yaml", SPEC), weeks(), "--outlook", ahead).err())
        .contains("no effect: 'sale'. No past round has them");
    Path plain = write("plain.yaml", SPEC.replace("forecast: {}", ""));
    assertThat(Run.ok("plan", plain, weeks(), "--outlook", ahead).err())
        .contains("no effect: 'sale'. Add 'forecast: {}'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {total: 300}                   | objective: {leftover_cost: 0.5} | objective.leftover_cost
          {total: 300}                   | objective: {min_return: 0.5}    | 0.5 that objective.min_return
          {total: 100, max: 10}          |                                 | every item is at its max
          {total: 100, unit: 6}          |                                 | less than one whole unit
          """)
  void itSaysWhyMoneyIsUnspent(String set, String objective, String why) throws IOException {
    String spec =
        SPEC.replace("{total: 100, spend: exactly}", set) + (objective == null ? "" : objective);
    assertThat(Run.ok("plan", write("spec.yaml", spec), weeks()).out())
        .containsPattern("is unspent, as .*" + why);
  }

  @Test
  void aTemplatesLearnersAllPlanTheSamePeriodUnderTheirOwnOutlooks() throws IOException {
    Path spec =
        write(
            "spec.yaml",
            SPEC.replace("every: day", "every: hour")
                .replace("{time: day}", "{time: day, learner: sku, item: shop, value: units}"));
    LocalDateTime start = day(0).atStartOfDay();
    // The last row for old is more rounds before the end than a learner takes outlooks for.
    Path log =
        write(
            "log.csv",
            rows("day,sku,shop,units", 6, i -> start.plusHours(i / 2) + ",old,s" + i % 2 + ",5")
                + rows("", 3, i -> start.plusHours(1100 + i) + ",new,s0,5"));
    String next = start.plusHours(1103).toString();
    Path ahead =
        write(
            "ahead.csv",
            "time,learner,item,total,max\n%s,old,,40,\n%s,,s1,,0\n".formatted(next, next));
    Run run = Run.ok("plan", spec, log, "--outlook", ahead, "--json");
    assertThat(decisions(run))
        .extracting(each -> each.amounts().values().stream().map(Math::round).toList())
        .containsExactly(List.of(100L), List.of(40L, 0L));
    assertThat(decisions(run))
        .extracting(PublishedDecision::period)
        .containsOnly(startOf(0) + 1103 * 3_600_000L);
    assertThat(run.err()).contains("learner 'shop.old': its rows end before the log's last round");
  }

  @Test
  void csvKeepsNamesAsText() throws IOException {
    Path spec =
        write(
            "spec.yaml",
            SPEC.replace("{time: day}", "{time: day, learner: sku, item: shop, value: units}"));
    Path log =
        write(
            "log.csv", rows("day,sku,shop,units", 9, i -> day(i) + ",+" + i % 2 + ",\"=A1,x\",7"));
    List<String> lines = Run.ok("plan", spec, log, "--csv").out().lines().toList();
    assertThat(lines).hasSize(3);
    assertThat(lines.get(0))
        .isEqualTo("learner,value,time,item,amount,expected,low,high,marginal,limit,effects");
    assertThat(lines.get(2)).startsWith("shop.+1,'+1,2024-01-10,\"'=A1,x\",100,7");
  }

  @Test
  void rowsForComingRoundsInTheLogAreReported() throws IOException {
    Path spec = write("spec.yaml", SPEC.replace("{time: day}", "{time: day, total: lorry}"));
    Path log =
        write("log.csv", rows("day,a,b,lorry", 9, i -> day(i) + (i < 8 ? ",4,5,9" : ",,,9")));
    assertThat(Run.ok("plan", spec, log).err())
        .contains("last round is blank or 0", "2024-01-10 has none");
  }

  @Test
  void mistakesAreRefusedWithTheirCure() throws IOException {
    Path spec = write("spec.yaml", SPEC);
    Path log = weeks();
    Path floors = write("floors.csv", "time,item,total,min\n2024-03-25,a,10,8\n2024-03-25,b,,8\n");
    Path counted = write("counted.csv", "a,b\n1,2\n");
    Path plain = write("plain.yaml", "{learner: s, set: {total: 3}, reward: {model: demand}}");
    Map.of(
            "Give a time from 2024-03-25", Run.of("plan", spec, log, "--for", "2024-03-24"),
            "to 2026-12-20.", Run.of("plan", spec, log, "--for", "2030-01-01"),
            "'--for' is 'tomorrow'", Run.of("plan", spec, log, "--for", "tomorrow"),
            "--for needs a learner", Run.of("plan", plain, counted, "--for", "2024-03-25"),
            "floors.csv, lines 2 to 3: the outlook for 2024-03-25 cannot be met",
                Run.of("plan", spec, log, "--outlook", floors),
            "none.csv: there is no such file", Run.of("plan", spec, log, "--outlook", "none.csv"),
            "Give one", Run.of("plan", spec, log, "--json", "--csv"))
        .forEach(
            (message, run) -> {
              assertThat(run.exit()).as(message).isEqualTo(2);
              assertThat(run.out()).isEmpty();
              assertThat(run.err()).contains(message);
            });
  }
}
