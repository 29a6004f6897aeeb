package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Logs;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.logs.internal.records.RecordTables;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A log as the unedited spec from {@code init} reads it. */
record Guessed(Run init, Path log, Path spec, List<String> items, List<Round> rounds) {
  static Run init(Path log, List<String> options) {
    return Run.of(Stream.concat(Stream.of("init", log), options.stream()).toArray());
  }

  static Guessed of(Path log, Path folder, String... options) throws IOException {
    return of(init(log, List.of(options)), log, folder);
  }

  static Guessed of(Run init, Path log, Path folder) throws IOException {
    assertThat(init.exit()).as(init.err()).isZero();
    Path file = Files.writeString(folder.resolve("spec.yaml"), init.out());
    SpecFile spec = SpecFile.parse("spec.yaml", init.out());
    LogFiles files = LogFiles.find(List.of(log.toString()), List.of(), warning -> {});
    try (LogParts parts =
            RecordTables.of(files.open(UnaryOperator.identity()), spec, warning -> {});
        Log read = Logs.open(parts, spec.log(), spec.items())) {
      List<Round> rounds = new ArrayList<>();
      read.forEach(round -> rounds.add(round.copy()));
      return new Guessed(init, log, file, read.items(), rounds);
    }
  }

  /** Checks that {@code replay} plays these rounds. */
  Guessed replayed() {
    assertThat(Run.ok("replay", spec, log, "--json").out())
        .contains("\"rounds\":%d,\"items\":%d,".formatted(rounds.size(), items.size()));
    return this;
  }

  double[] values(String item) {
    assertThat(items).contains(item);
    return rounds.stream().mapToDouble(round -> round.values()[items.indexOf(item)]).toArray();
  }

  double[] spent(String item) {
    assertThat(items).contains(item);
    return rounds.stream()
        .mapToDouble(round -> Objects.requireNonNull(round.spent())[items.indexOf(item)])
        .toArray();
  }
}
