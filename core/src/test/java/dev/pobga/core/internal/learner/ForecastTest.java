package dev.pobga.core.internal.learner;

import static dev.pobga.core.internal.learner.TestShops.DAY;
import static dev.pobga.core.internal.learner.TestShops.FIRST_DAY;
import static dev.pobga.core.internal.learner.TestShops.announce;
import static dev.pobga.core.internal.learner.TestShops.close;
import static dev.pobga.core.internal.learner.TestShops.demand;
import static dev.pobga.core.internal.learner.TestShops.feature;
import static dev.pobga.core.internal.learner.TestShops.learner;
import static dev.pobga.core.internal.learner.TestShops.loss;
import static dev.pobga.core.internal.learner.TestShops.play;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.state.Pages;
import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastTest {
  private static final String DAILY =
      "set: {total: 95}; reward: {model: demand}; algorithm: {every: day}";
  private static final String FORECAST = DAILY + "; forecast: {}";

  private static TestLearner trained(String spec, int days) {
    TestLearner tested = learner(spec);
    Stream.of(demand(days, 0.5, 1)).forEach(day -> play(tested, day));
    return tested;
  }

  private static double[] means(Decision decision) {
    return decision.expected().stream().mapToDouble(Expected::mean).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "set: {total: 95}; reward: {model: demand}; algorithm: {every: day}|{}",
        "set: {total: 95}; reward: {model: demand}; algorithm: {every: day}|{lead: 3}",
        "set: {total: 95}; reward: {model: demand}|{seasons: [7]}",
        "set: {total: 95}; reward: {model: demand, censored: true}|{seasons: [7], lead: 1}",
        "set: {total: 95, unit: 1}; reward: {model: demand, censored: true}; algorithm: {every:"
            + " day}|{}",
        "set: {total: 95, groups: [{items: [a, c], max: 80}, {items: [c, d], max: 40}]}; reward:"
            + " {model: demand}|{seasons: 7}"
      })
  void aWeeklyPatternIsAnticipated(String spec, String forecast) {
    double[][] demand = demand(100, 0.5, 1);
    assertThat(loss(spec + "; forecast: " + forecast, demand, 42))
        .isLessThan(0.5 * loss(spec, demand, 42));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "saturation, scale: 0.5",
        "coverage",
        "facility",
        "quadratic, H: [[-1, 0], [0, -1]]"
      })
  void everyModelEarnsMoreWhereTheBestItemAlternates(String model) {
    String spec = "items: [a, b]; set: {total: 1}; reward: {model: " + model + "}";
    double[] earned = new double[2];
    for (int with = 0; with < 2; with++) {
      TestLearner tested = learner(spec + (with == 1 ? "; forecast: {seasons: [2]}" : ""));
      for (int round = 0; round < 100; round++) {
        double[] observed = round % 2 == 0 ? new double[] {0.9, 0.1} : new double[] {0.1, 0.9};
        earned[with] += tested.learner.spec().model().reward(play(tested, observed), observed);
      }
    }
    assertThat(earned[1]).isGreaterThan(1.2 * earned[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", censored: true"})
  void onSteadyDemandItCostsNothing(String censored) {
    String spec = DAILY.replace("demand", "demand" + censored);
    for (int seed = 0; seed < 3; seed++) {
      double[][] demand = demand(400, 0, seed);
      assertThat(loss(spec + "; forecast: {}", demand, 0)).isLessThan(1.02 * loss(spec, demand, 0));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void noPlanUsesDemandThatCouldNotHaveBeenKnown(int lead) {
    String spec = DAILY + "; forecast: {lead: " + lead + "}";
    TestLearner same = learner(spec);
    TestLearner changed = learner(spec);
    double[][] demand = demand(40, 0.5, 1);
    for (int day = 0; day < demand.length; day++) {
      double[] plan = play(changed, day < 30 ? demand[day] : new double[] {1, 2, 90, 4});
      assertThat(Arrays.equals(plan, play(same, demand[day])))
          .as("day " + day)
          .isEqualTo(day <= 30 + lead);
    }
  }

  @Test
  void withALeadEveryPeriodGetsOneDecisionAndFixedOnesCanBeRead() {
    TestLearner tested = trained(DAILY + "; forecast: {lead: 2}", 10);
    assertThat(tested.decisions).hasSize(13);
    for (int n = 0; n < 13; n++) {
      assertThat(tested.decisions.get(n).period()).isEqualTo((FIRST_DAY + n) * DAY);
      assertThat(tested.decisions.get(n).block()).isEqualTo(n + 1);
    }
    tested.restart();
    assertThat(TestLearner.spell(tested.learner.decisionFor(FIRST_DAY + 11)))
        .isEqualTo(tested.transcript().get(11));
    assertThat(tested.learner.played()).isEqualTo(tested.decisions.get(10).amounts());
    assertThat(tested.learner.decisionFor(FIRST_DAY + 9)).isNull();
    assertThat(tested.learner.decisionFor(FIRST_DAY + 13)).isNull();
  }

  @Test
  void anEventThatNamesABlockGoesToThatDecisionsPeriod() {
    TestLearner byBlock = trained(DAILY + "; forecast: {lead: 2}", 10);
    TestLearner byTime = trained(DAILY + "; forecast: {lead: 2}", 10);
    byBlock.feed(Event.of(9, 9, 9, 70).withBlock(11));
    close(byBlock);
    play(byTime, 9, 9, 9, 70);
    assertThat(byBlock.transcript()).isEqualTo(byTime.transcript());
  }

  @Test
  void aPromotionIsLearntAndNamed() {
    TestLearner tested = learner(FORECAST.replace("95", "130"));
    double[][] demand = demand(200, 0.5, 1);
    Random random = new Random(1);
    for (int day = 0; day < demand.length; day++) {
      if (random.nextInt(8) == 0) {
        announce(tested, feature(day, "promotion", "c", 1));
        demand[day][2] *= 2;
      }
      play(tested, demand[day]);
    }
    Decision plain = tested.last();
    announce(tested, feature(200, "promotion", "c", 1));
    assertThat(plain.expected().get(2).mean()).isCloseTo(20, withinPercentage(12));
    assertThat(plain.expected().get(2).effects()).isEmpty();
    assertThat(tested.last().reason()).isEqualTo(Reason.OUTLOOK);
    assertThat(tested.last().expected().get(2).mean()).isCloseTo(40, withinPercentage(15));
    assertThat(tested.last().expected().get(2).effects().get("promotion"))
        .isCloseTo(2, within(0.3));
    assertThat(tested.plan()[2]).isGreaterThan(1.4 * plain.amounts()[2]);
  }

  @Test
  void theRangeHoldsAboutEightRoundsOfTen() {
    TestLearner tested = trained(FORECAST, 70);
    int inside = 0;
    for (double[] day : demand(210, 0.5, 2)) {
      for (int i = 0; i < 4; i++) {
        Expected expected = tested.last().expected().get(i);
        inside += day[i] >= expected.low() && day[i] <= expected.high() ? 1 : 0;
      }
      play(tested, day);
    }
    assertThat(inside / 840.0).isBetween(0.75, 0.85);
  }

  @Test
  void aHolidayIsLearntFromItsDate() {
    TestLearner tested = learner(FORECAST);
    double[][] demand = demand(4 * 365, 0, 1);
    Expected last = null;
    for (int day = 0; day < demand.length; day++) {
      LocalDate date = LocalDate.ofEpochDay(FIRST_DAY + day);
      if ((date.getDayOfMonth() == 25 && date.getMonth() == Month.DECEMBER)
          || date.getDayOfYear() == 1
          || date.getDayOfYear() == 20) {
        last = tested.last().expected().get(0);
        Arrays.setAll(demand[day], i -> 2);
      }
      play(tested, demand[day]);
    }
    assertThat(last.mean()).isLessThan(28);
    assertThat(last.effects()).containsKey(Expected.DATE);
  }

  @Test
  void monthsAreRoundsWithAYearlySeason() {
    TestLearner tested = learner(FORECAST.replace("day", "month, timezone: Europe/Paris"));
    for (int month = 0; month < 71; month++) {
      play(tested, month % 12 == 11 ? 80 : 20, 25, 25, 25);
    }
    assertThat(tested.learner.spec().algorithm().every().label(tested.last().period()))
        .isEqualTo("2031-12-01");
    assertThat(means(tested.last())[0]).isCloseTo(80, withinPercentage(15));
  }

  @Test
  void theRestOfADayThatComesLateIsLearntAsIfItHadComeInTime() {
    TestLearner prompt = trained(FORECAST, 20);
    TestLearner late = trained(FORECAST, 20);
    play(prompt, 60, 15, 20, 10);
    play(late, 60, 15, 20, 0);
    late.feed(Event.of(Amounts.byName(Map.of("d", 10))).withTime((FIRST_DAY + 20) * DAY));
    late.restart();
    close(prompt);
    close(late);
    assertThat(means(late.last())).isEqualTo(means(prompt.last()));
  }

  @Test
  void aBackFillIsLearntDayByDay() {
    TestLearner tested = new TestLearner(TestShops.ITEMS + FORECAST, (FIRST_DAY + 46) * DAY);
    double[][] demand = demand(47, 0.5, 1);
    for (int day = demand.length - 1; day >= 0; day--) {
      tested.feed(Event.of(demand[day]).withTime((FIRST_DAY + day) * DAY));
    }
    close(tested);
    assertThat(means(tested.last())).isEqualTo(means(trained(FORECAST, 47).last()));
  }

  @Test
  void itemsThatStayKeepTheirSeasonsAndANewOneIsTried() {
    TestLearner tested = trained(FORECAST, 61);
    double[] before = means(tested.last());
    tested.revise("items: [e, b, a]; " + FORECAST);
    tested.restart();
    assertThat(means(tested.last())[1])
        .isCloseTo(before[1], withinPercentage(5))
        .isCloseTo(45, withinPercentage(20));
    assertThat(means(tested.last())[2]).isCloseTo(before[0], withinPercentage(5));
    assertThat(tested.plan()[0]).isGreaterThan(10);
    play(tested, 5, 45, 20);
    play(tested, 5, 45, 20);
    assertThat(means(tested.last())).containsExactly(new double[] {5, 15, 60}, within(7.0));
  }

  @Test
  void pretrainingCarriesTheForecast() {
    TestLearner history = trained(FORECAST, 61);
    Learner fresh =
        Learner.create(
            history.learner.spec(),
            "test",
            new Pages.InMemory(),
            l -> {},
            history.now,
            history.learner.endPretraining());
    assertThat(fresh.plan()).isEqualTo(history.plan());
    assertThat(means(fresh.decision())).isEqualTo(means(history.last()));
  }

  @Test
  void anOutlierDoesNotOutlastAFewWeeks() {
    double[][] clean = demand(160, 0.5, 1);
    double[][] spoilt = demand(160, 0.5, 1);
    spoilt[60][3] = 1e200;
    assertThat(loss(FORECAST, spoilt, 90)).isLessThan(2 * loss(FORECAST, clean, 90));
  }

  @Test
  void centsAndMillionsGiveTheSameShares() {
    List<double[]> shares = new ArrayList<>();
    for (double unit : new double[] {100, 1e-6}) {
      TestLearner tested = learner(FORECAST.replace("95", Double.toString(95 * unit)));
      for (double[] day : demand(60, 0.5, 1)) {
        play(tested, Arrays.stream(day).map(value -> value * unit).toArray());
      }
      shares.add(Arrays.stream(tested.plan()).map(amount -> amount / unit / 95).toArray());
    }
    assertThat(shares.get(0)).containsExactly(shares.get(1), within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reward: {model: demand}; forecast: {}; network: {agents: 2}|a network cannot forecast",
        "feedback: gradients; forecast: {}|they cannot be forecast",
        "reward: {model: demand}; forecast: {}; algorithm: {block: 5}|a block must be one round",
        "reward: {model: demand}; forecast: {lead: -1}|forecast.lead: expected a whole number",
        "reward: {model: demand}; forecast: {seasons: weekly}|is not known here",
        "reward: {model: demand}; forecast: {seasons: [2, 3, 4, 5]}|at most 3 seasons",
        "reward: {model: demand}; forecast: true|expected keys and values"
      })
  void whatCannotWorkIsRefused(String spec, String message) {
    assertThatThrownBy(() -> learner("set: {total: 1}; " + spec)).hasMessageContaining(message);
  }
}
