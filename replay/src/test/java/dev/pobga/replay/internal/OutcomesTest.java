package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.simulation.internal.Channels;
import dev.pobga.simulation.internal.Sites;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** How well learners do that see only what their plans earned. */
class OutcomesTest {
  private static double mean(double[] shares, int from) {
    return Arrays.stream(shares).skip(from).average().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"EXPONENTIAL, 0.97", "ROOT, 0.97", "KINKED, 0.95"})
  void thePlanIsLearntFromRewardsAndThenFollowsAShuffle(Channels.Form form, double share) {
    double before = 0;
    double after = 0;
    for (int seed = 1; seed <= 5; seed++) {
      Channels world = new Channels(form, 20, 0.3, seed);
      Learner learner =
          Learner.inMemory(world.spec(FeedbackKind.REWARDS, 10).resolve(), "seed" + seed, null);
      before += mean(world.play(learner, 500), 0) / 5;
      world.shuffle();
      after += mean(world.play(learner, 150), 140) / 5;
    }
    assertThat(before).isGreaterThan(share);
    assertThat(after).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @CsvSource({"5, 0.95", "10, 0.92"})
  void thePlanIsLearntFromTotals(int items, double share) {
    Channels world = new Channels(Channels.Form.EXPONENTIAL, items, 0.2, 1);
    assertThat(
            mean(
                world.play(
                    Learner.inMemory(world.spec(FeedbackKind.TOTALS, 1).resolve(), "x", null),
                    5000),
                0))
        .isGreaterThan(share);
  }

  @ParameterizedTest
  @EnumSource(Channels.Form.class)
  void theFirstPlanReflectsTheHistory(Channels.Form form) {
    Channels world = new Channels(form, 20, 0.3, 1);
    Playback history = world.history(200, 10);
    Learner learner =
        Learner.inMemory(
            history.spec(), "channels", Pretraining.of(history).initialStates().get("channels"));
    assertThat(learner.block()).isEqualTo(1);
    assertThat(world.mean(learner.plan()) / world.best()).isGreaterThan(0.95);
  }

  @Test
  void aDamagedInitialStateIsRefused() {
    Playback history = new Channels(Channels.Form.ROOT, 3, 0.3, 1).history(5, 2);
    byte[] state = Arrays.copyOf(Pretraining.of(history).initialStates().get("channels"), 60);
    assertThatThrownBy(() -> Learner.inMemory(history.spec(), "channels", state))
        .isInstanceOf(InvalidInputException.class);
  }

  @Test
  void lateShuffledPartsCostLittle() {
    Channels world = new Channels(Channels.Form.EXPONENTIAL, 21, 0.3, 1);
    double prompt =
        mean(
            world.play(
                Learner.inMemory(world.spec(FeedbackKind.REWARDS, 10).resolve(), "x", null), 500),
            0);
    Learner learner = Learner.inMemory(world.spec(FeedbackKind.REWARDS, 30).resolve(), "x", null);
    Random random = new Random(1);
    List<List<Event>> due = Stream.<List<Event>>generate(ArrayList::new).limit(521).toList();
    double earned = 0;
    for (int tick = 0; tick < 500; tick++) {
      earned += world.mean(learner.plan()) / 500;
      for (int n = 0; n < 30; n++) {
        int part = n % 3;
        double[] rewards = world.rewards(learner.plan());
        Arrays.setAll(rewards, i -> i % 3 == part ? rewards[i] : Double.NaN);
        due.get(tick + random.nextInt(21))
            .add(
                Event.of(Amounts.reported(learner.spec().items(), rewards))
                    .withBlock(learner.block()));
      }
      Collections.shuffle(due.get(tick), random);
      due.get(tick).forEach(event -> learner.accept(event, 0));
    }
    assertThat(earned / world.best()).isGreaterThan(prompt - 0.02);
  }

  @Test
  void agentsThatSeeOnlyRewardsLearnThePlanForTheWhole() {
    Sites sites = new Sites(8, 20, 1, 1);
    SpecFile spec = sites.spec().with("feedback", "rewards").with("algorithm.block", "5");
    assertThat(Replay.inMemory(Playback.of(spec, sites.log(1500)), PlanSink.NONE).share())
        .isGreaterThan(0.95);
  }
}
