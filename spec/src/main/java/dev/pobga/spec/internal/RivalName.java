package dev.pobga.spec.internal;

import dev.pobga.core.internal.spec.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every rival, by name. */
public enum RivalName {
  EVEN,
  START,
  ROLLING,
  SEASONAL,
  OGA,
  OBGA,
  META_FW,
  STO_META_FW,
  MONO_FW,
  DOBGA,
  DMFW,
  MONO_DMFW;

  /** The name of the algorithm that these are rivals of. */
  public static final String POBGA = "pobga";

  /** How many blocks {@code rolling} looks back over, unless the spec says. */
  public static final int DEFAULT_WINDOW = 28;

  /** How many rounds of the same phase {@code seasonal} looks back over, unless the spec says. */
  public static final int DEFAULT_SEASONAL_WINDOW = 8;

  /** The name in specs, options and results. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static @Nullable RivalName named(String name) {
    return Arrays.stream(values())
        .filter(rival -> rival.key().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }

  /** POBGA's name, and then every rival's. */
  public static List<String> algorithms() {
    return Stream.concat(Stream.of(POBGA), Arrays.stream(values()).map(RivalName::key)).toList();
  }

  /**
   * Whether it suits the spec as it runs offline: its network, or its lack of one. A fixed plan
   * suits both, and seasons need a spec that keeps its calendar.
   */
  public boolean fits(Spec spec) {
    return switch (this) {
      case EVEN, START -> true;
      case SEASONAL -> spec.forecast() != null || spec.algorithm().every() != null;
      case DOBGA, DMFW, MONO_DMFW -> spec.network() != null;
      default -> spec.network() == null;
    };
  }

  /** Whether it has a step to tune. */
  public boolean hasStep() {
    return this != EVEN && this != START && this != ROLLING && this != SEASONAL;
  }
}
