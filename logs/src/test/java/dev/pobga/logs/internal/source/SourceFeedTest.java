package dev.pobga.logs.internal.source;

import static dev.pobga.logs.internal.source.FedWorld.DAY;
import static dev.pobga.logs.internal.source.FedWorld.TODAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Learner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceFeedTest {
  private static final String SPEC =
      """
      learner: stock
      set: {total: 60}
      reward: {model: demand, censored: true}
      algorithm: {every: day}
      forecast: {lead: 1}
      log: {time: at, learner: sku, item: store, value: units, censored: true}
      source:
        - {topic: sales, start: earliest, where: {status: paid}}
        - {topic: days, kind: outlooks, log: {time: day, item: store, max: room, features: [promo]}}
      """;

  private static String sale(int daysAgo, String sku, String store, int units) {
    return "{'at': '%sT10:00:00Z', 'sku': '%s', 'store': '%s', 'units': %d, 'status': 'paid'}"
        .formatted(TODAY.minusDays(daysAgo), sku, store, units);
  }

  private static FedWorld withHistory(String spec, int from, int to) {
    FedWorld world = new FedWorld(spec);
    for (int ago = from; ago >= to; ago--) {
      world.add("sales", sale(ago, "tea", "a", 10));
      world.add("sales", sale(ago, "tea", "b", 30));
    }
    world.settle();
    return world;
  }

  private static long periodOf(int daysAhead) {
    return TODAY.plusDays(daysAhead).toEpochDay() * DAY;
  }

  @Test
  void onlyThePresentPlansArePublishedAfterAHistoryOrAnOutage() {
    FedWorld world = withHistory(SPEC, 30, 1);
    assertThat(world.published)
        .extracting(Decision::period)
        .containsExactly(periodOf(0), periodOf(1));

    world.published.clear();
    world.now += DAY;
    world.settle();
    assertThat(world.published).extracting(Decision::period).containsExactly(periodOf(2));

    world.published.clear();
    world.now += 4 * DAY;
    world.add("days", "{'day': '%s', 'store': 'a', 'room': 0}".formatted(TODAY.plusDays(2)));
    world.restart(SPEC);
    world.settle();
    assertThat(world.published)
        .extracting(Decision::period)
        .containsExactly(periodOf(5), periodOf(6));
  }

  @Test
  void aHistoryThatEndsLongAgoWaitsForMoreAndItsPlanSaysSo() {
    FedWorld world = withHistory(SPEC, 60, 40);
    assertThat(world.published)
        .extracting(Decision::period)
        .containsExactly(periodOf(-39), periodOf(-38));
    assertThat(world.published).allMatch(each -> each.warnings().toString().contains("has passed"));

    for (int ago = 39; ago >= 1; ago--) {
      world.add("sales", sale(ago, "tea", "a", 10));
      world.add("sales", sale(ago, "tea", "b", 30));
      assertThat(world.step()).isFalse();
    }
    world.settle();
    Decision last = world.learners.get("stock.tea").decision();
    assertThat(last.warnings()).isEmpty();
    assertThat(last.amounts()).isEqualTo(withHistory(SPEC, 60, 1).learners.get("stock.tea").plan());
  }

  @Test
  void neitherTheOrderOfRecordsNorRestartsChangeAPlan() {
    List<List<String>> records = new ArrayList<>();
    Random random = new Random(1);
    for (int ago = 25; ago >= -3; ago--) {
      for (String store : List.of("a", "b", "c")) {
        records.add(
            List.of(
                "days",
                "{'day': '%s', 'store': '%s', 'room': %d, 'promo': %b}"
                    .formatted(
                        TODAY.minusDays(ago),
                        store,
                        20 + random.nextInt(20),
                        random.nextBoolean())));
        for (int line = 0; ago > 0 && line < 4; line++) {
          records.add(
              List.of("sales", sale(ago, "p" + random.nextInt(4), store, 1 + random.nextInt(9))));
        }
      }
    }
    FedWorld calm = new FedWorld(SPEC);
    records.forEach(each -> calm.add(each.get(0), each.get(1)));
    calm.settle();

    Collections.shuffle(records, random);
    FedWorld troubled = new FedWorld(SPEC);
    for (List<String> each : records) {
      troubled.add(each.get(0), each.get(1));
      if (random.nextInt(40) == 0) {
        troubled.restart(SPEC);
      }
    }
    do {
      troubled.restart(SPEC);
      troubled.now += SourceFeed.QUIET_MS;
    } while (troubled.step());

    assertThat(calm.published).hasSize(8);
    assertThat(troubled.published).usingRecursiveComparison().isEqualTo(calm.published);
  }

  @Test
  void aRowOfTodayStartsItsLearnerOrJoinsItsItemAtOnce() {
    FedWorld world = withHistory(SPEC, 10, 1);
    world.add("days", "{'day': '%s', 'store': 'c', 'room': 2}".formatted(TODAY.plusDays(1)));
    world.add("sales", sale(0, "tea", "c", 5));
    world.add("sales", sale(0, "jam", "a", 5));
    world.step();
    assertThat(world.learners.get("stock.tea").decision().items().names())
        .containsExactly("a", "b", "c");
    assertThat(world.learners.get("stock.tea").plan()[2]).isLessThanOrEqualTo(2);
    assertThat(world.published)
        .filteredOn(each -> each.learner().equals("stock.jam"))
        .extracting(Decision::period)
        .containsExactly(periodOf(0), periodOf(1));
  }

  @Test
  void salesArePairedOnlyWithPlansThatWerePublishedInTime() {
    FedWorld world = withHistory(SPEC, 10, 1);
    world.events.clear();
    for (int ago = 0; ago >= -2; ago--) {
      world.add("sales", sale(ago, "tea", "a", 7));
      world.step();
      world.now += DAY;
      world.settle();
    }
    assertThat(world.events)
        .extracting(each -> each.spent() == null)
        .containsExactly(false, true, true);
  }

  @Test
  void rowsPastALimitAreRejectedWithTheirFigures() {
    FedWorld world = withHistory(SPEC + "template: {max_learners: 1, max_items: 2}", 3, 1);
    world.add("sales", sale(0, "tea", "c", 5));
    world.add("sales", sale(0, "tea", "a", 4));
    world.add("sales", sale(0, "jam", "a", 6));
    world.step();
    assertThat(world.learners).containsOnlyKeys("stock.tea");
    assertThat(world.rejections).hasSize(2);
    assertThat(world.rejections.get(0)).contains("stock.jam", "\"value\":6", "max_learners");
    assertThat(world.rejections.get(1)).contains("\"c\"", "max_items").doesNotContain("\"a\"");
    assertThat(world.events.get(world.events.size() - 1).values().values()).containsExactly(4, 0);
  }

  @Test
  void silentItemsAndLearnersRetireButNotWhileTheWholeTopicIsSilent() {
    String spec = SPEC + "template: {retire_after: 5d}";
    FedWorld world = new FedWorld(spec);
    world.add("sales", sale(20, "jam", "a", 1));
    world.add("sales", sale(20, "tea", "c", 1));
    for (int ago = 20; ago >= 1; ago--) {
      world.add("sales", sale(ago, "tea", "a", 10));
    }
    world.settle();
    world.now += 30 * DAY;
    world.settle();
    assertThat(world.learners).containsOnlyKeys("stock.tea");
    assertThat(world.learners.get("stock.tea").spec().items().names()).containsExactly("a");
    world.restart(spec);
    assertThat(world.storedPages()).isEqualTo(2);
  }

  @Test
  void aChangedTemplateReachesEveryLearnerButAChangedCalendarIsRefused() {
    FedWorld world = withHistory(SPEC, 10, 1);
    world.add("sales", sale(0, "jam", "a", 5));
    world.step();
    world.restart(SPEC.replace("total: 60", "total: 12"));
    world.settle();
    assertThat(world.learners.values())
        .hasSize(2)
        .allMatch(each -> each.spec().set().total() == 12);
    assertThatThrownBy(() -> world.restart(SPEC.replace("every: day", "every: week")))
        .hasMessageContaining("new name");
  }

  @Test
  void aLearnerThatWasMadeElsewhereKeepsItsItemsAndIsNotSentItsHistoryAgain() {
    FedWorld world = new FedWorld(SPEC);
    String json =
        "{learner: stock.tea, items: [a, z], set: {total: 9}, reward: {model: demand}, algorithm:"
            + " {every: day}}";
    world.spec("stock.tea", json);
    world.feed().followSpec("stock.tea", json.getBytes(UTF_8), world.now);
    world.add("sales", sale(3, "tea", "a", 10));
    world.add("sales", sale(0, "tea", "b", 4));
    world.settle();
    Learner learner = world.learners.get("stock.tea");
    assertThat(learner.spec().items().names()).containsExactly("a", "b", "z");
    assertThat(learner.spec().set().total()).isEqualTo(60);
    assertThat(learner.counts().used()).isEqualTo(1);
  }

  @Test
  void aReturnWaitsForTheSalesThatOutweighItAndAChangedLineCountsOnce() {
    FedWorld world = withHistory(SPEC, 3, 1);
    world.events.clear();
    world.add("sales", sale(0, "tea", "a", -2));
    world.step();
    world.add(
        "sales",
        "{'op': 'u', 'source': {}, 'before': %s, 'after': %s}"
            .formatted(sale(0, "tea", "a", 1), sale(0, "tea", "a", 9)));
    world.step();
    assertThat(world.rejections).isEmpty();
    assertThat(world.events)
        .singleElement()
        .satisfies(each -> assertThat(each.values().values()).containsExactly(6, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'at': '03/04/2026', 'sku': 't', 'store': 'a', 'units': 1 | log.date_format",
        "'at': '2099-01-01', 'sku': 't', 'store': 'a', 'units': 1 | in the future",
        "'at': '1970-01-01', 'sku': 't', 'store': 'a', 'units': 1 | too long ago",
        "'at': '2025-01-01', 'sku': 't', 'store': 'a', 'units': 1 | late_blocks",
        "'at': '2026-06-15', 'store': 'a', 'units': 1 | missing or blank",
        "'at': '2026-06-15', 'sku': 't', 'store': 'a', 'units': 'few' | not a number",
        "'at': '2026-06-15', 'sku': 't', 'store': 'a', 'units': '1,200' | log.decimal"
      })
  void aRecordThatCannotBeUsedSaysWhy(String fields, String reason) {
    FedWorld world = withHistory(SPEC, 2, 1);
    assertThatThrownBy(() -> world.add("sales", "{'status': 'paid', " + fields + "}"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void withNoCalendarEachWideRecordIsAnEvent() {
    FedWorld world =
        new FedWorld(
            "{learner: s, items: [a, b], set: {total: 9}, reward: {model: demand}, algorithm:"
                + " {block: 2}, log: {items: [sold.a, sold.b]}, source: {topic: sales}}");
    world.step();
    for (int n = 0; n < 4; n++) {
      world.add("sales", "{'sold': {'a': 1, 'b': 8}}");
    }
    assertThat(world.published).extracting(Decision::block).containsExactly(1L, 2L, 3L);
    assertThat(world.learners.get("s").plan()[1]).isGreaterThan(world.learners.get("s").plan()[0]);
  }

  @Test
  void aSourceMayNotBeOneOfTheDeploymentsOwnTopics() {
    assertThatThrownBy(() -> new FedWorld(SPEC.replace("topic: sales", "topic: pobga.decisions")))
        .hasMessageContaining("own topics");
  }
}
