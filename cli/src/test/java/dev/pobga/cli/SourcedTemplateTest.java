package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Offline, a spec with a source gains and retires its items and learners as it does live. */
class SourcedTemplateTest {
  private static final String SPEC =
      """
      learner: stock
      set: {total: 60, spend: exactly}
      reward: {model: demand}
      algorithm: {every: day}
      forecast: {lead: 1}
      log: {time: day, learner: sku, item: store, value: units}
      source: {topic: sales}
      """;
  private static final String RETIRING = SPEC + "template: {retire_after: 5d}\n";
  private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);

  @TempDir private Path folder;
  private final StringBuilder rows = new StringBuilder("day,sku,store,units\n");

  private static int units(String store, int day) {
    return 10 + (store.charAt(0) * 7 + day * day) % 13;
  }

  private void sell(String sku, String store, int from, int to) {
    for (int day = from; day < to; day++) {
      rows.append("%s,%s,%s,%d\n".formatted(FIRST.plusDays(day), sku, store, units(store, day)));
    }
  }

  private Path write(String name, CharSequence text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Map<String, PublishedDecision> plans(String spec, Object... more) throws IOException {
    List<Object> args =
        new ArrayList<>(List.of("plan", write("s.yaml", spec), write("log.csv", rows), "--json"));
    args.addAll(List.of(more));
    return Run.ok(args.toArray())
        .out()
        .lines()
        .map(line -> PublishedDecision.decode(line.getBytes(UTF_8)))
        .collect(Collectors.toMap(PublishedDecision::learner, decision -> decision));
  }

  private static Spec specWith(List<String> items) {
    return Playback.offline(new Template(SpecFile.parse("s", SPEC)).specOf("tea"))
        .withItems(items)
        .resolve();
  }

  private static Input capsOn(int day, List<String> items) {
    double[] caps = items.stream().mapToDouble(item -> item.equals("a") ? 8 + day : 50).toArray();
    return new Input.NewOutlook(
        new Outlook(
            FIRST.plusDays(day).toString(),
            null,
            null,
            null,
            null,
            Amounts.inOrder(caps),
            Map.of()));
  }

  @Test
  void anItemJoinsByOneRevisionAndIsToldTheOutlooksThatCameBeforeIt() throws IOException {
    sell("tea", "b", 0, 10);
    sell("tea", "c", 0, 10);
    sell("tea", "a", 8, 10);
    StringBuilder caps = new StringBuilder("time,item,max\n");
    for (int day = 0; day < 12; day++) {
      caps.append("%1$s,a,%2$d\n%1$s,b,50\n%1$s,c,50\n".formatted(FIRST.plusDays(day), 8 + day));
    }
    PublishedDecision planned = plans(SPEC, "--outlook", write("caps.csv", caps)).get("stock.tea");

    List<String> items = List.of("b", "c");
    Calendar calendar = specWith(items).algorithm().every();
    long now = calendar.startOf(FIRST.minusDays(2));
    Learner learner =
        Learner.create(specWith(items), "stock.tea", new Pages.InMemory(), none -> {}, now);
    for (int day = -2; day < 10; day++) {
      learner.accept(capsOn(day + 2, items), now);
      if (day == 8) {
        items = List.of("a", "b", "c");
        learner.accept(new Input.Revision(specWith(items)), now);
        learner.accept(capsOn(9, items), now);
        learner.accept(capsOn(10, items), now);
      }
      int today = day;
      if (day >= 0) {
        double[] sold = items.stream().mapToDouble(item -> units(item, today)).toArray();
        learner.accept(Event.of(sold).withTime(calendar.startOf(FIRST.plusDays(day))), now);
      }
      now = learner.deadline();
      learner.accept(Input.TICK, now);
    }
    assertThat(planned.amounts()).isEqualTo(learner.spec().items().label(learner.plan()));
    assertThat(planned.block()).isEqualTo(learner.block());
    assertThat(planned.revision()).isEqualTo(2);
    assertThat(plans(SPEC.replace("source: {topic: sales}", "")).get("stock.tea").revision())
        .isEqualTo(1);
  }

  @Test
  void silentItemsAndLearnersAreRetiredOnTheDayThatTheirSilenceIsLongEnough() throws IOException {
    sell("tea", "a", 0, 20);
    sell("tea", "gone", 0, 14);
    sell("tea", "kept", 0, 15);
    sell("gone", "a", 0, 14);
    sell("kept", "a", 0, 15);
    sell("kept", "gone", 0, 14);
    Map<String, PublishedDecision> plans = plans(RETIRING);
    assertThat(plans).containsOnlyKeys("stock.tea", "stock.kept");
    assertThat(plans.get("stock.tea").amounts()).containsOnlyKeys("a", "kept");
    assertThat(plans.get("stock.kept").amounts()).containsOnlyKeys("a");
    assertThat(plans(RETIRING + "items: [a, gone, kept]").get("stock.tea").amounts()).hasSize(3);
  }

  @Test
  void aRetiredLearnerStartsAfresh() throws IOException {
    sell("tea", "a", 0, 20);
    sell("jam", "a", 15, 20);
    sell("jam", "b", 15, 20);
    PublishedDecision fresh = plans(RETIRING).get("stock.jam");
    sell("jam", "a", 0, 5);
    sell("jam", "c", 0, 5);
    assertThat(plans(RETIRING).get("stock.jam")).usingRecursiveComparison().isEqualTo(fresh);
  }

  @Test
  void theLimitsCountWhatRunsAtOnce() throws IOException {
    sell("tea", "a", 0, 20);
    sell("tea", "b", 3, 20);
    sell("jam", "a", 0, 5);
    sell("nuts", "a", 15, 20);
    assertThat(plans(SPEC + "template: {retire_after: 5d, max_learners: 2}")).hasSize(2);
    Path log = folder.resolve("log.csv");
    assertThat(Run.of("plan", write("s.yaml", SPEC + "template: {max_learners: 2}"), log).err())
        .contains("the rows need 3 learners at once, and template.max_learners is 2");
    assertThat(Run.of("replay", write("s.yaml", SPEC + "template: {max_items: 1}"), log).err())
        .contains("stock.tea", "2 items by 2024-01-04, and template.max_items is 1");
  }

  @Test
  void replayGivesAnItemNothingBeforeItsFirstRow() throws IOException {
    sell("tea", "a", 0, 10);
    sell("tea", "b", 6, 10);
    Path plans = folder.resolve("plans.csv");
    Run.ok("replay", write("s.yaml", SPEC), write("log.csv", rows), "--plans", plans);
    List<Double> ofB =
        Files.readAllLines(plans).stream()
            .skip(1)
            .map(line -> Double.valueOf(line.substring(line.lastIndexOf(',') + 1)))
            .toList();
    assertThat(ofB.subList(0, 6)).containsOnly(0.0);
    assertThat(ofB.subList(6, 10)).allMatch(amount -> amount > 5);
  }
}
