package dev.pobga.cli;

import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.gain.GainText;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** A gain as the paragraph that leads {@code show} and {@code plan}. */
final class GainView {
  private GainView() {}

  /** Prints nothing for null. */
  static void print(@Nullable Gain gain, PrintWriter out) {
    if (gain == null) {
      return;
    }
    out.println(gain.summary());
    if (gain.against().containsKey(Gain.RESOLVER)) {
      out.println(
          "That is %s, which plans for the last 28 blocks."
              .formatted(GainText.comparison(gain, Gain.RESOLVER)));
    }
    if (gain.note() != null) {
      out.println(gain.note());
    }
    out.println();
  }
}
