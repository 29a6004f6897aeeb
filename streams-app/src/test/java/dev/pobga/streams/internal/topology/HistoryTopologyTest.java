package dev.pobga.streams.internal.topology;

import static dev.pobga.streams.internal.topology.TestTopology.START;
import static dev.pobga.streams.internal.topology.TestTopology.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.History;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an owner answers about a learner's past blocks, and its past and coming rounds. */
class HistoryTopologyTest {
  private static final String KEY = "stock";
  private static final String SPEC =
      "items: [a, b]; set: {total: 10}; reward: {model: demand}; forecast: {}";

  private TestTopology topology;

  @BeforeEach
  void start(@TempDir Path directory) {
    topology = new TestTopology(directory, Format.JSON);
  }

  @AfterEach
  void stop() {
    topology.close();
  }

  @Test
  void aLearnerThatIsMadeAgainHasOnlyItsOwnHistory() {
    topology.apply(KEY, SPEC);
    for (int k = 0; k < 6; k++) {
      observe("{'values': [9, 1]}");
    }
    History.Span untilThen =
        new History.Span(100, 0, Long.MAX_VALUE, START.plusSeconds(5).toEpochMilli());
    assertThat(ask(Question.Subject.HISTORY, untilThen).objects("blocks")).hasSize(6);
    topology.driver.advanceWallClockTime(Duration.ofSeconds(1));
    topology.send(TOPICS.specs(), KEY, null);

    // One that catches up stores no block 1, which would have shown where its history starts.
    topology.apply(KEY, SPEC + "; algorithm: {every: day, clock_from: 2026-01-01, catch_up: true}");
    observe("{'id': 'pobga-catching-up', 'time': '2026-01-03T02:00:00Z'}");
    observe("{'time': '2026-01-03T02:00:00Z'}");
    observe("{'time': '2026-01-04T01:00:00Z'}");
    assertThat(ask(Question.Subject.HISTORY, History.Span.last(100)).objects("blocks"))
        .extracting(block -> block.whole("block"))
        .containsExactly(3L);
    assertThat(ask(Question.Subject.HISTORY, untilThen).objects("blocks")).isEmpty();

    topology.send(TOPICS.specs(), KEY, null);
    topology.apply(KEY, SPEC);
    observe("{'values': [2, 3]}");
    assertThat(rounds().objects("past")).singleElement().matches(round -> !round.has("expected"));
    assertThat(rounds().objects("planned").get(0).has("actual")).isFalse();
  }

  @Test
  void aCountedRoundHasWhatItsDecisionExpectedAndWhatHappened() {
    topology.apply(KEY, SPEC);
    observe("{'values': [9, 1]}");
    observe("{'values': [7, 2]}");
    topology.send(TOPICS.outlooks(), KEY, "{'round': 5, 'total': 20, 'max': {'b': 0}, 'min': 0}");
    List<Fields> decisions = topology.decisions();

    Fields second = rounds().objects("past").get(1);
    assertThat(second.whole("round")).isEqualTo(2);
    assertThat(second.numbers("actual")).containsExactly(entry("a", 7.0), entry("b", 2.0));
    assertThat(second.object("expected").map())
        .isEqualTo(decisions.get(1).object("expected").map());
    Fields coming = rounds().objects("coming").get(0);
    assertThat(coming.whole("round")).isEqualTo(5);
    assertThat(Json.write(coming.object("outlook").map()))
        .isEqualTo("{\"total\":20.0,\"min\":0.0,\"max\":{\"b\":0.0}}");
  }

  @Test
  void aMonthsPlanOutlastsTheHistoryAndShowsLateReports() {
    topology.apply(KEY, SPEC + "; algorithm: {every: month}");
    observe("{'values': [9, 1]}");
    topology.driver.advanceWallClockTime(Duration.ofDays(30));
    topology.driver.advanceWallClockTime(Duration.ofDays(20));
    observe("{'time': '2026-01-20T00:00:00Z', 'values': [1, 1]}");

    Fields january = rounds().objects("past").get(0);
    assertThat(january.numbers("amounts")).containsExactly(entry("a", 5.0), entry("b", 5.0));
    assertThat(january.numbers("actual")).containsExactly(entry("a", 10.0), entry("b", 2.0));
  }

  private void observe(String event) {
    topology.send(TOPICS.feedback(FeedbackKind.OBSERVATIONS), KEY, event);

    topology.driver.advanceWallClockTime(Duration.ofSeconds(1));
  }

  private Fields rounds() {
    return ask(Question.Subject.ROUNDS, History.Span.last(10)).object("rounds");
  }

  private Fields ask(Question.Subject subject, History.Span span) {
    byte[] question = new Question(subject, span, Long.MAX_VALUE).toBytes();
    topology.input(TOPICS.questions()).pipeInput(KEY, question);
    return Json.read(topology.output(TOPICS.answers()).readValue());
  }
}
