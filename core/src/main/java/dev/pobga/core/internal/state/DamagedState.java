package dev.pobga.core.internal.state;

import org.jspecify.annotations.Nullable;

/** Stored bytes are not what any version of pobga wrote. */
public final class DamagedState extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DamagedState(@Nullable Throwable cause) {
    super(
        "the learner's stored state is damaged. Stop the service and remove its local state, which"
            + " is then rebuilt from Kafka; if that does not help, delete the learner.",
        cause);
  }

  /** Runs the loading of stored fields, where any failure comes from their bytes. */
  public static void loading(Runnable load) {
    try {
      load.run();
    } catch (DamagedState | NewerFormat e) {
      throw e;
    } catch (RuntimeException e) {
      throw new DamagedState(e);
    }
  }
}
