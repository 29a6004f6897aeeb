package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pobga.cli.MadeUpExport.Layout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * However a table is exported, init gives its clean reading, or asks a question that leads to it.
 */
class InitPropertyTest {
  private static final int FIRST_SEED = Integer.getInteger("pobga.seed", 0);
  private static final int SEEDS = Integer.getInteger("pobga.seeds", 40);

  /** Every spec's rounds are read and compared. Learning from them takes far longer. */
  private static final int REPLAY_EVERY = Integer.getInteger("pobga.replayEvery", 10);

  private static final Pattern OPTION = Pattern.compile("--[a-z][a-z-]+");

  @TempDir private Path folder;

  @Test
  void anExportGivesTheCleanResultOrAQuestion() throws IOException {
    List<String> options = optionsIn(Run.ok("init", "--help").out());
    List<String> faults = new ArrayList<>();
    List<ExportFormat> formats = List.of(ExportFormat.values());
    int unasked = 0;
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      MadeUpExport export = new MadeUpExport(random);
      ExportFormat format = formats.get(random.nextInt(formats.size()));
      Path log = format.write(export.rows, folder);
      Run init = Guessed.init(log, List.of());
      String asked = init.exit() == 0 ? "" : init.err();
      try {
        if (init.exit() == 0) {
          unasked++;
        } else {
          assertThat(init.exit()).isEqualTo(2);
          assertThat(init.out()).isEmpty();
          assertThat(optionsIn(asked)).isNotEmpty().isSubsetOf(options);
          init = Guessed.init(log, export.answer);
        }
        Guessed read = Guessed.of(init, log, folder);
        assertClean(export, seed % REPLAY_EVERY == 0 ? read.replayed() : read);
      } catch (AssertionError e) {
        String fault =
            "Seed %d, %s as %s, from %s: %s%s%s"
                .formatted(
                    seed,
                    export.layout,
                    format,
                    export.rows.get(0).entrySet().stream().limit(12).toList(),
                    asked,
                    init.out().replaceAll("(?m)^ *#.*", ""),
                    e.getMessage());
        faults.add(fault.replaceAll("\\s+", " "));
      }
    }
    System.out.printf("Of %d exports, %d needed no question.%n", SEEDS, unasked);
    assertThat(faults).isEmpty();
    assertThat((double) unasked / SEEDS).as("the share read with no question").isGreaterThan(0.6);
  }

  private static void assertClean(MadeUpExport export, Guessed read) {
    assertThat(read.items()).containsExactlyInAnyOrderElementsOf(export.items);
    for (int i = 0; i < export.items.size(); i++) {
      String item = export.items.get(i);
      if (export.layout == Layout.SPEND || export.layout == Layout.WIDE_SPEND) {
        assertThat(read.rounds().get(0).spent()).as("the spend").isNotNull();
        assertThat(read.spent(item)).containsExactly(export.spend[i], within(1e-6));
      }
      if (export.layout != Layout.WIDE_SPEND) {
        assertThat(read.values(item)).containsExactly(export.amounts[i], within(1e-6));
      }
    }
    if (export.layout == Layout.WIDE_SPEND) {
      double[] totals =
          IntStream.range(0, export.amounts[0].length)
              .mapToDouble(t -> Arrays.stream(export.amounts).mapToDouble(item -> item[t]).sum())
              .toArray();
      assertThat(read.rounds().stream().mapToDouble(round -> round.values()[0]).toArray())
          .containsExactly(totals, within(1e-6));
    }
  }

  private static List<String> optionsIn(String text) {
    return OPTION.matcher(text).results().map(MatchResult::group).toList();
  }
}
