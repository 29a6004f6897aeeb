package dev.pobga.logs.internal.source;

import static dev.pobga.logs.internal.source.FedWorld.TODAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.logs.internal.playback.SomeItems;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FedPoolTest {
  private static final String SPEC =
      """
      learner: stock
      set: {total: 90, spend: exactly}
      reward: {model: demand}
      algorithm: {every: day}
      forecast: {pool: true}
      log: {time: at, learner: sku, item: store, value: units, features: [promo]}
      source: {topic: sales, start: earliest}
      """;

  private final List<String> rows = new ArrayList<>();

  /** Store c sells six times as much on today's weekday. Jam is new, and so is store a for nuts. */
  FedPoolTest() {
    Random random = new Random(1);
    for (int ago = 36; ago >= 1; ago--) {
      for (String sku : ago > 3 ? List.of("nuts", "tea") : List.of("jam", "nuts", "tea")) {
        for (String store :
            sku.equals("nuts") && ago > 4 ? List.of("b", "c") : List.of("a", "b", "c")) {
          int promo = random.nextInt(4) / 3;
          int units =
              (9 + random.nextInt(3)) * (1 + promo) * (store.equals("c") && ago % 7 == 0 ? 6 : 1);
          rows.add("%s,%s,%s,%d,%d".formatted(TODAY.minusDays(ago), sku, store, units, promo));
        }
      }
    }
  }

  private FedWorld live(String spec) {
    FedWorld world = new FedWorld(spec);
    for (String row : rows) {
      world.add(
          "sales",
          "{'at': '%s', 'sku': '%s', 'store': '%s', 'units': %s, 'promo': %s}"
              .formatted((Object[]) row.split(",", -1)));
    }
    do {
      world.restart(spec);
      world.now += SourceFeed.QUIET_MS;
    } while (world.step());
    return world;
  }

  @Test
  void aPoolWithNoSiblingsIsRefused() {
    SpecFile lone = SpecFile.parse("spec.yaml", SPEC.replace("learner: sku, ", ""));
    assertThatThrownBy(() -> new SourceSpec(lone, new Topics("pobga")))
        .hasMessageContaining("Set log.learner");
  }

  @Test
  void aNewProductExpectsAWeekdayThatOnlyItsSiblingsHaveSeen() {
    Learner jam = live(SPEC).learners.get("stock.jam");
    assertThat(jam.decision().expected().get(2).mean()).isBetween(35.0, 75.0);
    assertThat(jam.spec().forecast().siblings().features().get("promo").slope())
        .isBetween(0.55, 0.85);
    Learner alone = live(SPEC.replace("pool: true", "pool: false")).learners.get("stock.jam");
    assertThat(alone.decision().expected().get(2).mean()).isLessThan(25);
    assertThat(jam.plan()[2]).isGreaterThan(alone.plan()[2] + 10);
  }

  @Test
  void liveAndOfflineLearnersAreToldTheSameOfTheirSiblingsAndPlanAlike(@TempDir Path folder)
      throws IOException {
    FedWorld world = live(SPEC);
    Path file =
        Files.writeString(
            folder.resolve("log.csv"), "at,sku,store,units,promo\n" + String.join("\n", rows));
    SpecFile spec = Playback.offline(SpecFile.parse("spec.yaml", SPEC));
    try (TemplatePlayback all =
        TemplatePlayback.open(
            spec, () -> LogSource.of(spec, file.toString(), warning -> {}), warning -> {})) {
      Map.of("jam", 3, "nuts", 4)
          .forEach(
              (sku, ago) -> {
                Playback playback = all.play(all.find(sku), warning -> {});
                Spec offline =
                    new SomeItems(playback, playback.items(), TODAY.toEpochDay() - ago).spec();
                assertThat(world.learners.get("stock." + sku).spec().forecast().siblings())
                    .isNotNull()
                    .usingRecursiveComparison()
                    .isEqualTo(offline.forecast().siblings());
              });
      assertThat(world.learners.get("stock.jam").plan())
          .isEqualTo(planAfter(all.play(all.find("jam"), warning -> {})));
    }
  }

  private static double[] planAfter(Playback playback) {
    Spec spec = playback.spec();
    long[] now = {playback.schedule().start()};
    Learner learner =
        Learner.create(spec, spec.learner(), new Pages.InMemory(), none -> {}, now[0]);
    playback
        .schedule()
        .playWithLaterOutlooks(
            new RoundSchedule.Listener() {
              @Override
              public void outlook(Outlook outlook) {
                learner.accept(new Input.NewOutlook(outlook), now[0]);
              }

              @Override
              public void round(ScheduledRound next) {
                learner.accept(playback.history(next.round(), null), now[0]);
              }

              @Override
              public void advanceTo(long time) {
                now[0] = time;
                learner.accept(Input.TICK, time);
              }
            });
    return learner.plan();
  }
}
