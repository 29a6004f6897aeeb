package dev.pobga.logs.internal.playback;

import dev.pobga.core.internal.outlook.Outlook;
import java.util.List;

/**
 * Outlooks that come beside a log. They win over its own columns.
 *
 * @param source what messages call their file
 * @param outlooks one learner's, in the file's order
 */
public record GivenOutlooks(String source, List<Outlook> outlooks) {
  public static final GivenOutlooks NONE = new GivenOutlooks("", List.of());
}
