package dev.pobga.streams.internal.query;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.internal.learner.Expected;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A learner's rounds, each list in order of time. The API's description explains the fields.
 *
 * @param past those that are over
 * @param planned the present one, and any that a lead has fixed
 * @param coming those from the present one on that have an outlook of their own
 * @param standing the outlook that names no round
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Rounds(
    List<Round> past, List<Round> planned, List<Round> coming, @Nullable Outlook standing) {
  /** A round has a {@code period} under a calendar, and otherwise its number. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Round(
      @Nullable Long round,
      @Nullable Long period,
      @Nullable Map<String, Double> amounts,
      @Nullable Map<String, Expected> expected,
      @Nullable Map<String, Double> actual,
      @Nullable Double actualTotal,
      @Nullable Outlook outlook) {}

  /** Each bound and feature is one number for all items, or a map by item. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Outlook(
      @Nullable Double total,
      @Nullable Object min,
      @Nullable Object max,
      @Nullable Map<String, Object> features) {}
}
