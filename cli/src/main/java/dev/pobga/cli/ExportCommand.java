package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.ControlReply;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write a learner, with all that it has learnt, to a file.")
final class ExportCommand extends ControlCommand {
  @Parameters(index = "0", paramLabel = "LEARNER", description = WHICH)
  private String learner = "";

  @Option(
      names = {"--out", "-o"},
      paramLabel = "FILE",
      description = "Where to write it (default: standard output).")
  private @Nullable Path file;

  @Override
  public void run() {
    if (file == null) {
      export(line -> out().print(new String(line, UTF_8)));
      if (out().checkError()) {
        throw new InvalidInputException(
            "the export could not be written to standard output. Give --out FILE.");
      }
      return;
    }
    new OutputFiles(List.of()).claim("--out", file);
    try {
      report(learner, exportTo(file));
    } catch (IOException | UncheckedIOException e) {
      throw new InvalidInputException(
          file + ": cannot write the export there. Check the folder, and its free space.", e);
    }
  }

  /** An export that fails must not take an earlier one's place, or pass for a whole one. */
  private SortedMap<String, ControlReply> exportTo(Path target) throws IOException {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      return write(target);
    }
    Path real = Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
    Path part = Files.createTempFile(real.getParent(), "pobga-export", ".part");
    try {
      SortedMap<String, ControlReply> replies = write(part);
      Files.move(part, real, StandardCopyOption.ATOMIC_MOVE);
      return replies;
    } finally {
      Files.deleteIfExists(part);
    }
  }

  private SortedMap<String, ControlReply> write(Path to) throws IOException {
    try (OutputStream out = Files.newOutputStream(to)) {
      return export(
          line -> {
            try {
              out.write(line);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
  }

  private SortedMap<String, ControlReply> export(Consumer<byte[]> lines) {
    SortedMap<String, ControlReply> replies = send(learner, Control.of(Control.EXPORT), lines);
    failIfRefused(replies);
    if (replies.values().stream().anyMatch(ControlReply::isAwaited)) {
      throw new InvalidInputException(
          "the service has not answered. Start it with 'pobga serve', and export again.");
    }
    return replies;
  }
}
