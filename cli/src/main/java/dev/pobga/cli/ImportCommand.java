package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.spec.internal.LearnerExport;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Start learners from a file that export wrote.")
final class ImportCommand extends ControlCommand {
  @Parameters(paramLabel = "FILE", description = "The export.")
  private Path file = Path.of("");

  @Option(
      names = "--replace",
      description = "Replace learners that exist, which lose what they have learnt.")
  private boolean replace;

  @Override
  public void run() {
    // The whole file is checked first, so that nothing is imported from a damaged one.
    List<String> learners = new ArrayList<>();
    List<LearnerExport> piped = new ArrayList<>();
    boolean isPipe = !Files.isRegularFile(file);
    read(
        each -> {
          learners.add(each.learner());
          if (isPipe) {
            piped.add(each);
          }
        });
    Deployment unused = deployment();
    report(
        learners.size() == 1 ? learners.get(0) : file.toString(),
        run(
            client -> {
              if (isPipe) {
                piped.forEach(each -> client.sendImport(each, replace));
              } else {
                read(each -> client.sendImport(each, replace));
              }
            },
            none -> {}));
  }

  private void read(Consumer<LearnerExport> each) {
    try (InputStream in = Files.newInputStream(file)) {
      LearnerExport.readAll(file.toString(), in, each);
    } catch (IOException | UncheckedIOException e) {
      throw new InvalidInputException(file + ": cannot read it. Check its name.", e);
    }
  }
}
