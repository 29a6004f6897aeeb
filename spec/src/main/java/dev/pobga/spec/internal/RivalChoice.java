package dev.pobga.spec.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a spec says about rivals. A spec that names one does not resolve, so that it can never run
 * live; replay takes the name out first.
 *
 * @param rival the rival that {@code algorithm.name} asks for, if it does
 * @param window how many blocks {@code rolling} looks back over
 * @param rest the spec without that name
 */
public record RivalChoice(@Nullable RivalName rival, int window, SpecFile rest) {
  private static final int MAX_WINDOW = 1_000_000;

  /** A wrong name is left in {@link #rest}, whose own check knows the line. */
  public static RivalChoice of(SpecFile spec) {
    Node algorithm = spec.root().get("algorithm");
    if (!algorithm.isMap()) {
      return new RivalChoice(null, RivalName.DEFAULT_WINDOW, spec);
    }
    RivalName rival =
        algorithm.get("name").value() instanceof String name ? RivalName.named(name) : null;
    Node window = algorithm.get("window");
    return new RivalChoice(
        rival,
        window.countOr(RivalName.DEFAULT_WINDOW, MAX_WINDOW),
        rival == null ? spec : spec.with("algorithm.name", null));
  }

  /** How many rounds of the same phase {@code seasonal} looks back over. */
  public int seasonalWindow() {
    return rest.has("algorithm.window") ? window : RivalName.DEFAULT_SEASONAL_WINDOW;
  }

  /** Checks the two keys in an {@code algorithm} section that is about to run as POBGA. */
  static void check(Node algorithm) {
    algorithm.get("window").countOr(RivalName.DEFAULT_WINDOW, MAX_WINDOW);
    Node node = algorithm.get("name");
    String name = node.choice(RivalName.algorithms().toArray(String[]::new));
    if (!name.equals(RivalName.POBGA)) {
      throw node.error(
          "'" + name + "' is a rival, which only 'pobga replay' runs. To run live, use 'pobga'.");
    }
  }
}
