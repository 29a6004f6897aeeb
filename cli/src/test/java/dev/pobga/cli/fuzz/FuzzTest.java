package dev.pobga.cli.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FuzzTest {
  private static final int INPUTS = 200;

  @ParameterizedTest
  @ValueSource(strings = {"spec", "event", "state", "log"})
  void damagedInputsAreReadOrRefusedClearly(String name) throws IOException {
    Target target = Target.named(name);
    for (Path file : Target.files("cli/src/test/resources/fuzz/" + name, "")) {
      assertThatCode(() -> target.accepts(Files.readAllBytes(file)))
          .as("%s, which once failed", file)
          .doesNotThrowAnyException();
    }
    Mutator mutator = new Mutator(target.seeds(), 1);
    int accepted = 0;
    for (int k = 0; k < INPUTS; k++) {
      accepted += target.accepts(mutator.next()) ? 1 : 0;
    }
    // A target that refused everything, or nothing, would be testing little.
    assertThat(accepted).isBetween(INPUTS / 50, INPUTS - INPUTS / 50);
  }
}
