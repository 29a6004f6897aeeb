package dev.pobga.logs.internal.source;

import dev.pobga.spec.internal.LogOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one record of a source says.
 *
 * @param round its period's {@link Calendar#index}, or 0 where there is no calendar
 * @param learner its value of {@code log.learner}, which is empty for a lone learner and for an
 *     outlook that is for all of a template's
 * @param figures its feedback, or none for a record of outlooks
 * @param reported when its figures were read off
 * @param outlook what it says of its round's limits and features
 */
record SourceRow(
    long round, String learner, List<Figures> figures, long reported, List<OutlookValue> outlook) {

  /** One item's numbers. NaN stands for a blank. The item is empty for a wide row's total. */
  record Figures(String item, double value, double spent, double planned) {
    Figures negated() {
      return new Figures(item, -value, -spent, -planned);
    }
  }

  /** One number of an outlook, for an item or else for all. */
  record OutlookValue(LogOptions.Field field, String name, @Nullable String item, double value) {}

  /** The row that takes this one's feedback back, as when it was changed or deleted. */
  SourceRow takenBack() {
    return new SourceRow(
        round, learner, figures.stream().map(Figures::negated).toList(), reported, List.of());
  }
}
