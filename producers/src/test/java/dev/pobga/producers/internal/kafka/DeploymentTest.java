package dev.pobga.producers.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.SpecFile;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DeploymentTest {
  @Test
  void aSpecThatCannotBeReadHereRunsUnlessTheServiceHasRejectedIt() {
    SpecFile earlier = SpecFile.parse("spec", "{learner: x, items: [a], set: {total: 1}}");
    Deployment.Running running =
        Deployment.Running.of(
            Map.of("revised", earlier, "refused", earlier),
            Set.of("stored", "revised", "refused", "never", "waiting"),
            Map.of(
                "stored", Statuses.status(Status.RUNNING, 9, 0, 1),
                "revised", Statuses.status(Status.RUNNING, 9, 0, 0),
                "refused", Statuses.status(Status.RUNNING, 9, 0, 1),
                "waiting", Statuses.status(Status.WAITING, 0, 2, 1)));
    assertThat(running.specs()).containsOnlyKeys("refused");
    assertThat(running.specUnknown()).containsExactlyInAnyOrder("stored", "revised");
  }
}
