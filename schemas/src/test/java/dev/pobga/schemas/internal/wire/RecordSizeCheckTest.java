package dev.pobga.schemas.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordSizeCheckTest {
  private static final long DAY = 86_400_000;

  private static SpecFile spec(int items, String prefix, String rest) {
    List<String> names = IntStream.range(0, items).mapToObj(i -> prefix + i).toList();
    return SpecFile.parse(
        "spec", "{learner: x, items: %s, set: {total: 1000}, %s}".formatted(names, rest));
  }

  /**
   * The run has all that makes pages grow: features, restated reports, ceilings and rare outcomes.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "40 | 150 | feedback: rewards",
        "40 | 150 | feedback: rewards, algorithm: {every: day}",
        "8 | 300 | feedback: totals",
        "8 | 300 | feedback: totals, algorithm: {every: day}",
        "40 | 20 | reward: {model: demand, censored: true}, algorithm: {every: day}, forecast:"
            + " {lead: 2, seasons: [7, 14, 28]}",
        "20 | 10 | feedback: rewards, algorithm: {every: day}, forecast: {}, reports: {mode:"
            + " replace, matures: 30d}"
      })
  void noPageOrDecisionOutgrowsItsBound(int items, int rounds, String rest) {
    SpecFile file = spec(items, "i", rest);
    Spec spec = file.resolve();
    Map<String, Long> bounds = RecordSizeCheck.sizes(spec, file.toJson());
    Pages.InMemory pages = new Pages.InMemory();
    Learner learner = Learner.create(spec, "x", pages, unused -> {}, 0);
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < rounds; round++) {
      if (spec.forecast() != null) {
        Map<String, Amounts> features = new TreeMap<>();
        for (int k = 0; k < Limits.maxFeatures(items); k++) {
          features.put("f".repeat(60) + k, Amounts.inOrder(random.doubles(items).toArray()));
        }
        String day = LocalDate.ofEpochDay(round + 2).toString();
        learner.accept(
            new Input.NewOutlook(new Outlook(day, null, null, null, null, null, features)),
            round * DAY);
      }
      double size = round % 20 == 19 ? 1000 : 1;
      double[] values = random.doubles(items, size, 1.1 * size).toArray();
      Event event = spec.feedback().isOneNumber() ? Event.ofTotal(values[0]) : Event.of(values);
      double[] spent = Arrays.stream(learner.played()).map(amount -> Math.min(amount, 5)).toArray();
      learner.accept(
          spec.feedback().isOutcomes() ? event.withSpent(Amounts.inOrder(spent)) : event,
          round * DAY + 1);
      learner.accept(Input.TICK, (round + 1) * DAY);
    }
    learner.save();
    for (Pages.Kind kind : Pages.Kind.values()) {
      pages
          .all(kind)
          .values()
          .forEach(
              page ->
                  assertThat((long) page.length)
                      .as(kind.name())
                      .isLessThan(bounds.get("state") + 500));
    }
    assertThat((long) Records.jsonBytes(PublishedDecision.of(learner.decision())).length)
        .isLessThan(bounds.get("decision") + 500);
  }

  @Test
  void aJournalMustHaveRoomForAnEventThatNamesEveryItem() {
    SpecFile file = spec(100, "n".repeat(150), "reward: {model: demand}, journal: true");
    Amounts all =
        new Amounts(file.resolve().items().names().toArray(String[]::new), new double[100]);
    int bytes = Events.encode(Event.of(all).withSpent(all).withPlanned(all)).length;
    assertThat(RecordSizeCheck.sizes(file.resolve(), file.toJson()).get("journal entry"))
        .isBetween((long) bytes, 2L * bytes);
  }

  @Test
  void theStateFromAHistoryMustFitBesideItsSpec() {
    SpecFile file = spec(2, "i", "feedback: rewards");
    Map<String, byte[]> states = Map.of("x", new byte[1_000_000]);
    RecordSizeCheck.checkSent(file, states, 1_048_588);
    assertThatThrownBy(() -> RecordSizeCheck.checkSent(file, states, 1_001_000))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("history", "max.message.bytes is 1,001,000");
  }
}
