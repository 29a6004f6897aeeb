package dev.pobga.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a learner with {@code forecast} loses against foresight, over what its rivals lose. */
final class Anticipation {
  private Anticipation() {}

  /** The public panels, against the best re-solver. */
  static void panels() {
    Path folder = Benchmarks.shared("data/panels");
    if (folder == null) {
      return;
    }
    try (Stream<Path> files = Files.list(folder)) {
      againstResolvers(
          files
              .filter(file -> file.getFileName().toString().matches("[^.]*\\.csv"))
              .sorted()
              .map(Panel::read)
              .toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Generated panels against the best re-solver, and steady ones against no forecast. */
  static void generated() {
    againstResolvers(GeneratedPanels.changing(1));
    List<String> settings = List.of("fixed", "supply", "priced", "sales");
    Benchmarks.header(
        Stream.concat(
                Stream.of("Loss over that without forecast: mean (highest)"), settings.stream())
            .toArray(String[]::new));
    List<List<Panel>> bySeed = Benchmarks.SEEDS.stream().map(GeneratedPanels::steady).toList();
    for (int p = 0; p < bySeed.get(0).size(); p++) {
      int kind = p;
      List<Object> cells = new ArrayList<>(List.of(bySeed.get(0).get(kind).name()));
      for (String name : settings) {
        DoubleSummaryStatistics ratios =
            bySeed.stream()
                .map(panels -> PanelSetting.of(panels.get(kind), name))
                .mapToDouble(setting -> setting.learnersLoss(true) / setting.learnersLoss(false))
                .summaryStatistics();
        cells.add(String.format(Locale.ROOT, "%.3f (%.3f)", ratios.getAverage(), ratios.getMax()));
      }
      Benchmarks.row(cells.toArray());
    }
  }

  private static void againstResolvers(List<Panel> panels) {
    Benchmarks.header(
        Stream.concat(Stream.of("Loss over the best re-solver's"), PanelSetting.NAMES.stream())
            .toArray(String[]::new));
    double[] logarithms = new double[PanelSetting.NAMES.size()];
    for (Panel panel : panels) {
      List<Object> cells = new ArrayList<>(List.of(panel.name()));
      for (int s = 0; s < logarithms.length; s++) {
        PanelSetting setting = PanelSetting.of(panel, PanelSetting.NAMES.get(s));
        double ratio = setting.learnersLoss(true) / BestResolver.loss(setting);
        logarithms[s] += Math.log(ratio) / panels.size();
        cells.add(ratio);
      }
      Benchmarks.row(cells.toArray());
    }
    Benchmarks.row(
        Stream.concat(Stream.of("Geometric mean"), Arrays.stream(logarithms).map(Math::exp).boxed())
            .toArray());
  }
}
