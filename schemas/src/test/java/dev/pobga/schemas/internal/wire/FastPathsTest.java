package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.EventFields;
import dev.pobga.spec.internal.json.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each hand-written reader and writer against the general one that it stands in for. */
class FastPathsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "reward: {model: demand}",
        "feedback: gradients",
        "algorithm: {boost: true}",
        "feedback: rewards, guard: {shadow: true}"
      })
  void aDecisionIsWhatAvroWouldRead(String rest) {
    Spec spec =
        SpecFile.parse(
                "spec",
                "{learner: é, items: [tv, 収音機, web], set: {total: 9, min: {tv: 1}, max: 3}, "
                    + rest
                    + "}")
            .resolve();
    Learner learner = Learner.inMemory(spec, "é", null);
    for (int n = 0; n < 3; n++) {
      assertThat(AvroDecisions.encode(learner.decision()))
          .isEqualTo(
              AvroSchema.DECISION.encode(Records.fields(PublishedDecision.of(learner.decision()))));
      learner.accept(Event.of(1, 2, 7), 1_700_000_000_000L);
    }
  }

  @Test
  void plainJsonGivesUpOrAgreesHoweverAnEventIsDamaged() {
    byte[] whole =
        "{\"values\": {\"tv\": 1.5e1, \"radio\": -0, \"é\\u00e9\\\"\": -0.0}, \"spent\": [1, 2.25], \"total\": 3, \"id\": \"e1\", \"block\": 7, \"time\": 12, \"revision\": 1}"
            .getBytes(UTF_8);
    byte[] marks = "{}[]\":,.eE+-09 n\\\t\0é".getBytes(UTF_8);
    SplittableRandom random = new SplittableRandom(1);
    int read = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bytes =
          Arrays.copyOf(whole, trial % 10 == 1 ? random.nextInt(1, whole.length) : whole.length);
      bytes[random.nextInt(bytes.length)] = marks[random.nextInt(marks.length)];
      Event plain = PlainJson.read(bytes);
      if (plain != null) {
        read++;
        assertThat(Events.encode(plain))
            .as(new String(bytes, UTF_8))
            .isEqualTo(Events.encode(EventFields.read(Json.read(bytes).map())));
      }
    }
    assertThat(read).isBetween(1000, 10_000);
  }

  @Test
  void plainJsonReadsEveryNumberAsTheNearestDouble() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 20_000; trial++) {
      BigDecimal number =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(1, 25));
      String text =
          switch (trial % 3) {
            case 0 -> number.toPlainString();
            case 1 -> number.unscaledValue() + "e" + random.nextInt(-340, 320);
            default -> Double.toString(number.doubleValue());
          };
      Event event = PlainJson.read(("{\"values\":[" + text + "]}").getBytes(UTF_8));
      assertThat(event.values().values()).as(text).containsExactly(Double.parseDouble(text));
    }
  }

  @Test
  void plainJsonReadsNamesInAnyOrderHoweverManyItHasSeen() {
    Random random = new Random(1);
    List<String> names = new ArrayList<>();
    IntStream.range(0, 6000).forEach(i -> names.add((i % 7 == 0 ? "収\"" : "n") + i));
    for (int trial = 0; trial < 20; trial++) {
      if (trial % 2 == 0) {
        Collections.shuffle(names, random);
      }
      Map<String, Double> given = new LinkedHashMap<>();
      names.subList(0, random.nextInt(1, names.size())).forEach(name -> given.put(name, 1.5));
      Event event = PlainJson.read(Json.write(Map.of("values", given)).getBytes(UTF_8));
      assertThat(event.values().names()).isEqualTo(given.keySet().toArray(String[]::new));
    }
  }

  @Test
  void damagedAvroIsReadOrRefusedButNeverThrowsOtherwise() {
    byte[] whole =
        Events.encode(
            Event.of(1, 2)
                .named(new String[] {"tv", "radio"})
                .withSpent(Amounts.inOrder(new double[2]))
                .withId("e1")
                .withBlock(300));
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bytes = Arrays.copyOf(whole, whole.length - random.nextInt(2) * random.nextInt(20));
      bytes[random.nextInt(AvroSchema.HEADER_BYTES, bytes.length)] = (byte) random.nextInt();
      try {
        assertThat(Events.decode(bytes)).isNotNull();
      } catch (InvalidInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 19_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reward: {model: demand, value: {b: 2}}",
        "reward: {model: saturation, scale: 3}",
        "feedback: gradients"
      })
  void sparseEventsAndPartialSavesChangeNoDecision(String rest) {
    Spec spec =
        SpecFile.parse(
                "spec",
                "{learner: x, items: [a, b, c, d, e], set: {total: 20, cost: {c: 2}}, algorithm:"
                    + " {block: 4}, "
                    + rest
                    + "}")
            .resolve();
    Pages pages = new Pages.InMemory();
    Learner sparse = Learner.create(spec, "x", pages, learner -> {}, 0);
    Learner general = Learner.inMemory(spec, "x", null);
    Random random = new Random(1);
    for (int n = 0; n < 600; n++) {
      List<String> names = new ArrayList<>(spec.items().names());
      Collections.shuffle(names, random);
      Map<String, Double> some = new LinkedHashMap<>();
      names
          .subList(0, random.nextInt(1, 6))
          .forEach(
              name -> some.put(name, random.nextDouble() * (random.nextInt(40) == 0 ? 1e4 : 9)));
      String id = "e" + random.nextInt(5000);
      sparse.accept(Event.of(Amounts.byName(some)).withId(id), 0);
      // Saying what was spent takes an event off the short way.
      general.accept(
          Event.of(spec.items().inOrder(some))
              .withId(id)
              .withSpent(Amounts.inOrder(general.plan())),
          0);
      if (random.nextBoolean()) {
        sparse.save();
        sparse = Learner.restore(spec, "x", pages, learner -> {});
      }
      assertThat(AvroDecisions.encode(sparse.decision()))
          .isEqualTo(AvroDecisions.encode(general.decision()));
    }
    assertThat(pages.read(Pages.Kind.OPEN, 0)).isNotNull();
    assertThat(sparse.counts()).isEqualTo(general.counts());
    assertThat(sparse.endPretraining()).isEqualTo(general.endPretraining());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "feedback: gradients",
        "feedback: rewards, guard: {shadow: true}",
        "feedback: totals",
        "feedback: rewards, forecast: {}",
        "reward: {model: demand, censored: true}"
      })
  void theSizeCheckExpectsNoLessThanIsWritten(String rest) {
    List<String> items = IntStream.range(0, 100).mapToObj(i -> "é".repeat(150) + i).toList();
    SpecFile file =
        SpecFile.parse(
            "spec", "{learner: x, items: " + items + ", set: {total: 1000, min: 1}, " + rest + "}");
    Spec spec = file.resolve();
    Pages pages = new Pages.InMemory();
    Learner learner = Learner.create(spec, "x", pages, unused -> {}, 0);
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < 5; n++) {
      learner.accept(
          spec.feedback().isOneNumber()
              ? Event.ofTotal(n + 1)
              : Event.of(random.doubles(100).toArray()),
          0);
    }
    learner.save();
    int largest =
        Math.max(
            pages.read(Pages.Kind.HEAD, 0).length,
            Format.JSON.write(
                    AvroSchema.DECISION, Records.fields(PublishedDecision.of(learner.decision())))
                .length);
    assertThatThrownBy(() -> RecordSizeCheck.check(spec, file.toJson(), largest))
        .hasMessageContaining("max.message.bytes");
    RecordSizeCheck.check(spec, file.toJson(), 3 * largest);
  }
}
