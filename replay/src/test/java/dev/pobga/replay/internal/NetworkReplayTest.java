package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.read.ListLog;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.simulation.internal.Sites;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkReplayTest {
  private final Sites sites = new Sites(8, 20, 1, 1);

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theWorstOfEightUnlikeAgentsNearsTheBestPlanForTheWhole(long seed) {
    Sites world = new Sites(8, 20, 1, seed);
    ListLog log = world.log(500);
    Result async = Replay.inMemory(Playback.of(world.spec(), log), PlanSink.NONE);
    Result sync =
        Replay.inMemory(Playback.of(world.spec().with("network.mode", "sync"), log), PlanSink.NONE);
    assertThat(async.share()).isGreaterThan(0.96).isEqualTo(sync.share());
    assertThat(async.counts().messages()).isEqualTo(8 * 2 * 501);
  }

  @Test
  void aLogThatListsOneAgentAfterAnotherPlaysTheSame() {
    ListLog inOrder = sites.log(30);
    List<Round> sorted =
        inOrder.list().stream()
            .map(round -> new Round(round.values(), Long.toString((round.line() - 1) % 8 + 1), 1))
            .sorted(Comparator.comparing(Round::agent))
            .toList();
    SpecFile file = sites.spec().with("algorithm.block", "4");
    Result expected = Replay.inMemory(Playback.of(file, inOrder), PlanSink.NONE);
    Result actual =
        Replay.inMemory(Playback.of(file, new ListLog(inOrder.items(), sorted)), PlanSink.NONE);
    assertThat(actual.worst().nextPlan()).isEqualTo(expected.worst().nextPlan());

    List<String> warnings = new ArrayList<>();
    Playback uneven =
        Playback.of(
                file.with("network.mode", "sync"),
                new ListLog(inOrder.items(), sorted.subList(20, 240)))
            .endingInStep(warnings::add);
    assertThat(Replay.inMemory(uneven, PlanSink.NONE).rounds()).isEqualTo(10 + 7 * 12);
    assertThat(warnings).singleElement().asString().contains("runs out of rounds in block 3");
  }
}
