package dev.pobga.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real logs with default settings. The shares to reach come from independent prototypes. */
class DemandLogsTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pharma_salesdaily    | 48    | 83986.25 | 0.734 | 1.014 | 1.012 | time: datum, items: [M01AB, M01AE, N02BA, N02BE, N05B, N05C, R03, R06]
          pharma_saleshourly   | 2     | 32894.68 | 0.499 | 1.003 | 1.003 | time: datum, items: [M01AB, M01AE, N02BA, N02BE, N05B, N05C, R03, R06]
          montreal_bikes_2012  | 12000 | 2661180  | 0.950 | 0.997 | 0.996 | time: Date
          zurich_bicycle_daily | 23000 | 13849861 | 0.775 | 1.048 | 1.038 | time: date, item: station, value: count
          BreadBasket_DMS      | 110   | 13914    | 0.305 | 0.995 | 0.980 | header: false, time: 1, item: 4
          nyc_taxis_2019-03    | 7.2   | 1212.2   | 0.176 | 0.916 | 0.887 | time: pickup, item: pickup_zone, period: hour
          Uber-Jan-Feb-FOIL    | 56000 | 3197004  | 0.751 | 0.985 | 0.988 | time: date, item: dispatching_base_number, value: trips
          """)
  void reachesItsShare(
      String name, String total, double best, double even, double exact, double cuts, String log) {
    Path file = Shared.file("data/demand/" + name + ".csv");
    SpecFile spec =
        SpecFile.parse(
            name,
            "{learner: x, set: {total: %s, spend: exactly}, reward: {model: demand}, log: {%s}}"
                .formatted(total, log));

    Result result = Shared.replay(spec, file, PlanSink.NONE);
    Result withCuts = Shared.replay(spec.with("algorithm.projection", "cuts"), file, PlanSink.NONE);

    Result onSales = Shared.replay(spec.with("reward.censored", "true"), file, PlanSink.NONE);

    assertThat(withCuts.share()).isGreaterThan(result.share() - 0.01);
    assertThat(onSales.share()).isGreaterThan(result.share() - 0.02);
    assertThat(result.baselines().reward()).isCloseTo(best, within(0.005));
    assertThat(result.baselines().even() / best).isCloseTo(even, within(0.0005));
    assertThat(result.worst().reward() / best).isGreaterThan(exact - 0.005);
    assertThat(withCuts.worst().reward() / best).isGreaterThan(cuts - 0.005);
  }
}
