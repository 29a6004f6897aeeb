package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.spec.internal.RivalName;
import java.util.List;
import java.util.Locale;

/** Puts the losses against foresight into words. */
public final class Losses {
  private Losses() {}

  /**
   * The loss of the spec's own algorithm, and how it compares with the re-solving rivals'.
   *
   * @param results the spec's own first, with foresight among its baselines
   */
  public static String describe(List<Result> results) {
    Result own = results.get(0);
    double foresight = requireNonNull(own.baselines()).foresight();
    String name = own.policy().name();
    if (Figures.difference(foresight, own.worst().reward()) <= 0) {
      return name + " lost nothing against foresight.";
    }
    List<String> ratios =
        results.stream()
            .skip(1)
            .filter(
                rival ->
                    RivalName.named(rival.policy().name()) == RivalName.ROLLING
                        || RivalName.named(rival.policy().name()) == RivalName.SEASONAL)
            .map(
                rival ->
                    Figures.difference(foresight, rival.worst().reward()) > 0
                        ? String.format(
                            Locale.ROOT,
                            "%.2f times what %s lost",
                            own.loss() / rival.loss(),
                            rival.policy().name())
                        : "more than " + rival.policy().name() + ", which lost nothing")
            .toList();
    return "%s lost %s%s against foresight%s."
        .formatted(
            name,
            Figures.amount(own.loss()),
            foresight > 0 ? " (" + Figures.percent(own.loss() / foresight) + ")" : "",
            ratios.isEmpty() ? "" : ", which is " + String.join(", and ", ratios));
  }
}
