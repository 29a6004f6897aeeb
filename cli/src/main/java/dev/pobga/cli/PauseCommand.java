package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Control;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "pause",
    description = "Hold a learner's plan, or pin one, while it goes on learning.")
final class PauseCommand extends ControlCommand {
  @Parameters(index = "0", paramLabel = "LEARNER", description = WHICH)
  private String learner = "";

  @Option(
      names = "--plan",
      paramLabel = "FILE",
      description = "Hold these amounts: a JSON object by item, or a decision.")
  private @Nullable Path plan;

  @Override
  public void run() {
    change(learner, Control.pause(plan == null ? null : read(plan)));
  }

  private static Map<String, Double> read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Control.planOf(in.readNBytes(Topics.MAX_RECORD_BYTES));
    } catch (IOException e) {
      throw new InvalidInputException(file + ": cannot read it. Check its name.", e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }
}
