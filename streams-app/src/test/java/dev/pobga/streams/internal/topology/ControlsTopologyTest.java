package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.TestTopology.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.core.internal.learner.Standing;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.ControlReply;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.LearnerExport;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pause, resume, rollback, export and import, each against a learner that did not need them. */
class ControlsTopologyTest {
  private static final String ITEMS = "items: [a, b, c]; set: {total: 30}; ";
  private static final String DEMAND = ITEMS + "reward: {model: demand}; ";
  private static final String OWN_CLOCK = "algorithm: {every: day, clock_from: '2025-03-01'}";
  private static final List<String> DATED =
      List.of(
          DEMAND + OWN_CLOCK,
          DEMAND + OWN_CLOCK + "; forecast: {lead: 2}",
          ITEMS + "feedback: rewards; " + OWN_CLOCK,
          ITEMS + "feedback: rewards; forecast: {}; " + OWN_CLOCK);
  private static final long DAY_MS = Duration.ofDays(1).toMillis();
  private static final long FIRST_DAY = LocalDate.of(2025, 3, 1).toEpochDay() * DAY_MS;

  @TempDir Path directory;
  private TestTopology topology;
  private String feedback;

  @BeforeEach
  void start() {
    topology = new TestTopology(directory, Format.AVRO);
  }

  @AfterEach
  void stop() {
    topology.close();
  }

  private void create(String spec) {
    topology.send(TOPICS.specs(), "k", null);
    topology.apply("k", spec);
    feedback =
        TOPICS.feedback(
            spec.contains("rewards") ? FeedbackKind.REWARDS : FeedbackKind.OBSERVATIONS);
  }

  private void event(String more, int n, boolean isAbsurd) {
    topology.send(
        feedback,
        "k",
        "{%s'values': [%d, %d, %d]}".formatted(more, 12 + n % 5, 5 + n % 3, isAbsurd ? 90_000 : 2));
  }

  private void days(int from, int to, boolean isAbsurd) {
    for (int day = from; day < to; day++) {
      event("'id': 'd%d', 'time': %d, ".formatted(day, FIRST_DAY + day * DAY_MS), day, isAbsurd);
      topology.send(feedback, "k", "{'time': %d}".formatted(FIRST_DAY + (day + 1) * DAY_MS));
    }
  }

  private List<ControlReply> replies(Control control) {
    topology.input(TOPICS.controls()).pipeInput("k", control.withId("1").encode());
    return topology.output(TOPICS.answers()).readValuesToList().stream()
        .map(bytes -> Records.from(Json.read(bytes), ControlReply.class))
        .toList();
  }

  private ControlReply send(Control control) {
    return replies(control).get(0);
  }

  private Fields last() {
    List<Fields> decisions = topology.decisions();
    return decisions.get(decisions.size() - 1);
  }

  private Map<String, Double> plan() {
    return last().numbers("amounts");
  }

  private byte[] export() {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    replies(Control.of(Control.EXPORT)).forEach(reply -> whole.writeBytes(reply.part().bytes()));
    return whole.toByteArray();
  }

  private ControlReply importInParts(byte[] export, boolean replace) {
    return Control.Part.split(export, 4000).stream()
        .flatMap(part -> replies(Control.importing(part, replace)).stream())
        .toList()
        .get(0);
  }

  @Test
  void aDayIsUndoneByItsDateAndItsCorrectionGivesThePlansThatWereDue() {
    for (String spec : DATED) {
      create(spec);
      days(0, 8, false);
      Map<String, Double> due = plan();

      create(spec);
      days(0, 4, false);
      Map<String, Double> before = plan();
      days(4, 5, true);
      days(5, 6, false);
      Fields spoilt = last();
      assertThat(spoilt.numbers("amounts")).as(spec).isNotEqualTo(before);
      assertThat(send(Control.rollback("2025-03-05")).detail()).as(spec).startsWith("2 events");
      List<Fields> again = topology.decisions();
      assertThat(again).allMatch(each -> each.whole("block") > spoilt.whole("block"));
      assertThat(again.get(again.size() - 1).numbers("amounts")).as(spec).isEqualTo(before);
      days(4, 8, false);
      assertThat(plan()).as(spec).isEqualTo(due);
      assertThat(topology.rejections()).isEmpty();
    }
  }

  @Test
  void aBatchIsUndoneByTheInstantBeforeItAndALaterSpecStays() {
    String spec = DEMAND + "algorithm: {block: 1}";
    create(spec);
    for (int n = 0; n < 30; n++) {
      event("", n, false);
      topology.driver.advanceWallClockTime(Duration.ofMillis(100));
    }
    Map<String, Double> before = plan();
    topology.driver.advanceWallClockTime(Duration.ofSeconds(1));
    for (int n = 0; n < 60; n++) {
      event("", n, true);
      topology.driver.advanceWallClockTime(Duration.ofMillis(100));
    }
    assertThat(send(Control.rollback("2026-01-05T09:00:03.500Z")).detail()).startsWith("60 events");
    assertThat(plan()).isEqualTo(before);
    assertThat(send(Control.rollback("2026-01-05T09:00:03.500Z")).result()).isEqualTo("unchanged");

    event("", 0, true);
    topology.apply("k", spec.replace("[a, b, c]", "[a, b, d]").replace("30", "60"));
    assertThat(send(Control.rollback("2026-01-05T09:00:03.500Z")).detail()).startsWith("1 event");
    Fields revised = last();
    assertThat(revised.numbers("amounts")).containsOnlyKeys("a", "b", "d");
    assertThat(revised.whole("revision")).isEqualTo(2);
  }

  @Test
  void underTheServicesClockThePlanIsForThePresentDayAndKeepsItsOutlook() {
    create(DEMAND + "algorithm: {every: day}; forecast: {}");
    for (int day = 0; day < 6; day++) {
      event("", day, day == 4);
      topology.driver.advanceWallClockTime(Duration.ofDays(1));
    }
    topology.send(TOPICS.outlooks(), "k", "{'time': '2026-01-11', 'max': {'b': 0}}");
    topology.decisions();
    assertThat(send(Control.rollback("2026-01-09")).detail()).startsWith("2 events");
    PublishedDecision after =
        PublishedDecision.decode(topology.output(TOPICS.decisions()).readValue());
    assertThat(after.period()).isEqualTo(Instant.parse("2026-01-11T00:00:00Z").toEpochMilli());
    assertThat(after.amounts()).containsEntry("b", 0.0);
    assertThat(after.expected().get("c").mean()).isLessThan(5);
    event("'time': %d, ".formatted(after.period() - 2 * DAY_MS), 4, false);
    assertThat(topology.status("k").whole("used")).isEqualTo(5);
  }

  @Test
  void aSourcesLearnerKeepsItsClockAndCanReturnToADayOfItsCatchingUp() {
    for (String spec : DATED) {
      create(spec.replace("every: day", "every: day, catch_up: true"));
      for (int day = 0; day < 6; day++) {
        event(
            "'time': %d, 'spent': [%d, 8, %d], "
                .formatted(FIRST_DAY + day * DAY_MS, 8 + day, 12 - day),
            day,
            day == 4);
        if (day == 2) {
          assertThat(send(Control.pause(null)).detail()).contains("catching up");
        }
        Standing standing = day < 5 ? Standing.CATCHING_UP : Standing.CURRENT;
        topology
            .input(feedback)
            .pipeInput("k", Events.encode(standing.clockAt(FIRST_DAY + (day + 1) * DAY_MS)));
      }
      Fields spoilt = last();
      assertThat(send(Control.rollback("2025-03-05")).detail()).as(spec).startsWith("2 events");
      Fields after = last();
      assertThat(after.whole("time")).isEqualTo(spoilt.whole("time"));
      assertThat(after.numbers("amounts")).as(spec).isNotEqualTo(spoilt.numbers("amounts"));
      topology.rejections();
      days(6, 7, false);
      assertThat(last().whole("events")).isEqualTo(5);
      assertThat(topology.rejections()).isEmpty();
    }
  }

  @Test
  void aTimeTooFarBackIsRefusedWithTheEarliest() {
    create(DATED.get(0));
    days(0, 20, false);
    topology.driver.advanceWallClockTime(Duration.ofDays(3));
    days(20, 21, false);
    for (String to : List.of("2025-03-03", "2020-01-01T00:00Z")) {
      assertThat(send(Control.rollback(to)).detail())
          .contains("further back", "earliest date 2025-03-07");
    }
    assertThat(send(Control.rollback("2025-03-07")).detail()).startsWith("15 events");
  }

  @Test
  void aPausedLearnerLearnsAndResumesWithItsOwnPlan() {
    for (String spec : DATED) {
      create(spec);
      days(0, 3, false);
      Map<String, Double> held = plan();
      assertThat(send(Control.pause(null)).result()).isEqualTo("paused");
      days(3, 8, false);
      assertThat(topology.decisions())
          .allMatch(
              each ->
                  each.numbers("amounts").equals(held)
                      && each.texts("warnings").get(0).contains("paused"));
      assertThat(topology.status("k").flag("paused")).isTrue();

      Map<String, Double> pinned = Map.of("a", 10.0, "b", 15.0, "c", 5.0);
      send(Control.pause(pinned));
      days(8, 10, false);
      assertThat(topology.history("k").get(0).plan()).containsExactly(10, 15, 5);
      send(Control.rollback("2025-03-10"));
      assertThat(plan()).isEqualTo(pinned);

      assertThat(send(Control.of(Control.RESUME)).result()).isEqualTo("resumed");
      assertThat(last())
          .matches(
              own -> own.text("reason").equals("resume") && !own.numbers("amounts").equals(pinned));
    }
  }

  @Test
  void aHeldPlanKeepsEveryLimit() {
    create("items: [a, b]; set: {total: 10, max: {a: 8}, unit: 2}; reward: {model: demand}");
    Map.of(
            Map.of("a", 10.0, "b", 0.0), "its most is 8",
            Map.of("a", 6.0, "b", 6.0), "spends 12",
            Map.of("a", 3.0, "b", 2.0), "no multiple of 2",
            Map.of("a", 4.0), "leaves out",
            Map.of("a", 4.0, "z", 2.0), "not an item")
        .forEach((plan, why) -> assertThat(send(Control.pause(plan)).detail()).contains(why));
    send(Control.pause(Map.of("a", 8.0, "b", 2.0)));
    topology.send(TOPICS.outlooks(), "k", "{'max': {'a': 4}}");
    assertThat(plan().get("a")).isLessThanOrEqualTo(4);
    topology.send(TOPICS.outlooks(), "k", "{'max': {'a': 8}}");
    assertThat(plan()).isEqualTo(Map.of("a", 8.0, "b", 2.0));
  }

  @Test
  void anImportedLearnerGoesOnBitForBit() {
    for (String spec : DATED) {
      create(spec);
      days(0, 5, false);
      byte[] export = export();
      topology.decisions();
      days(5, 9, false);
      List<Fields> due = topology.decisions();

      assertThat(importInParts(export, false).detail()).contains("--replace");
      assertThat(importInParts(export, true).block())
          .isGreaterThan(due.get(due.size() - 1).whole("block"));
      topology.decisions();
      days(5, 9, false);
      assertThat(topology.decisions())
          .map(each -> each.numbers("amounts"))
          .as(spec)
          .isEqualTo(due.stream().map(each -> each.numbers("amounts")).toList());

      topology.send(TOPICS.specs(), "k", null);
      var answer = importInParts(export, false);
      assertThat(answer.result()).as(answer.detail()).isEqualTo("imported");
      topology.decisions();
      days(5, 9, false);
      assertThat(topology.decisions())
          .map(each -> Records.json(each.map()))
          .as(spec)
          .isEqualTo(due.stream().map(each -> Records.json(each.map())).toList());
    }
  }

  @Test
  void anExportOfTheFirstVersionOpensAndAnEditedOneDoesNot() throws IOException {
    create(DATED.get(1));
    days(0, 5, false);
    days(5, 6, false);
    Map<String, Double> due = plan();
    topology.send(TOPICS.specs(), "k", null);
    byte[] export;
    try (InputStream in = getClass().getResourceAsStream("/export-1.jsonl")) {
      export = in.readAllBytes();
    }
    byte[] edited = new String(export, UTF_8).replace(":30", ":40").getBytes(UTF_8);
    assertThat(importInParts(edited, false).detail()).contains("damaged");
    LearnerExport cut = LearnerExport.decode(export);
    cut.pages().write(Pages.Kind.HEAD, 0, Arrays.copyOf(cut.pages().read(Pages.Kind.HEAD, 0), 40));
    assertThat(importInParts(cut.encode(), false).detail()).endsWith("export the learner again.");
    var answer = importInParts(export, false);
    assertThat(answer.result()).as(answer.detail()).isEqualTo("imported");
    days(5, 6, false);
    assertThat(plan()).isEqualTo(due);
  }
}
