package dev.pobga.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DecisionTest {
  @Test
  void drawnProbesSpanFromTheFloorToTheLearnersPoint() {
    Spec spec =
        SpecFile.parse(
                "s",
                "{learner: x, items: [a, b], set: {total: 10, min: {a: 2, b: 4}, max: {b: 4}}}")
            .resolve();
    var first = Learner.create(spec, "x", new Pages.InMemory(), learner -> {}, 0).decision();
    Decision decision = new Decision(PublishedDecision.of(first));
    Random random = new Random(1);

    List<Map<String, Double>> probes =
        Stream.generate(() -> decision.drawProbe(random)).limit(50_000).toList();

    assertThat(probes)
        .allMatch(
            probe -> probe.get("b") == 4 && probe.get("a") >= 2 && probe.get("a") <= 6 + 1e-9);
    double meanZ = 1 / (Math.E - 1);
    assertThat(probes.stream().mapToDouble(probe -> probe.get("a")).average().orElseThrow())
        .isCloseTo(2 + 4 * meanZ, within(0.02));
  }
}
